import { atCompileTime, atRunTime, type Targets } from "../linking/target-rules";

export const naturalTargets: Targets = {
  call({ method }, loadModule) {
    if (method === "CALLNAT" || method === "METHOD" || method === "OPEN CONVERSATION") return atRunTime("N");
    if (method === "CALL" || method === "CALL FILE" || method === "CALL LOOP") return loadModule;
    return method === "CALLDBPROC" ? { ...loadModule, types: ["N", ...loadModule.types] } : atRunTime("P");
  },
  subroutine: { ...atRunTime("S"), by: "entry-point" },
  function: { ...atRunTime("7"), by: "entry-point" },
  class: { ...atRunTime("4"), by: "name-or-entry-point" },
  // The compiler never sees a map that a variable names.
  map: ({ variable }) => (variable ? atRunTime("M") : atCompileTime("M")),
  helproutine: atRunTime("H", "M"),
  adapter: atRunTime("8"),
  dialog: atRunTime("3"),
  resource: atRunTime("9"),
  "data-area"({ method }) {
    if (method === "GLOBAL USING") return atCompileTime("G");
    return method === "PARAMETER USING" ? atCompileTime("A", "L") : atCompileTime("L", "A");
  },
  copycode: atCompileTime("C"),
};
