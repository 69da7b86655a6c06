import { findObjectType } from "@/lib/text/formats/object-types";
import type { LinkedReference, Lookup } from "./scan";

export { defaultSystemObjects } from "./system-objects";

type Rule = Omit<Lookup, "name">;
type Target = Pick<LinkedReference, "kind" | "method" | "name" | "dynamic" | "variable">;

const compiled = (...types: string[]): Rule => ({ types, by: "name", binding: "compile" });
const run = (...types: string[]): Rule => ({ types, by: "name", binding: "run" });

const loadModule: Rule = { ...run("3COS", "3PLI", "3ASM"), by: "name-or-entry-point" };
const naturalCalls = new Map<string, Rule>([
  ["CALLNAT", run("N")],
  ["METHOD", run("N")],
  ["OPEN CONVERSATION", run("N")],
  ["CALL", loadModule],
  ["CALL FILE", loadModule],
  ["CALL LOOP", loadModule],
  ["CALLDBPROC", { ...loadModule, types: ["N", ...loadModule.types] }],
]);

function dataAreaRule(method: string): Rule {
  if (method === "GLOBAL USING") return compiled("G");
  return method === "PARAMETER USING" ? compiled("A", "L") : compiled("L", "A");
}

function ruleOf({ kind, method, variable }: Target, fromTypeCode: string): Rule | undefined {
  const language = findObjectType(fromTypeCode)?.language;
  switch (kind) {
    case "call":
      return language === "natural" ? (naturalCalls.get(method) ?? run("P")) : loadModule;
    case "program":
      return method === "CMSYNIN" || method === "STACK" ? run("P") : loadModule;
    case "subroutine":
      return { ...run("S"), by: "entry-point" };
    case "function":
      return { ...run("7"), by: "entry-point" };
    case "class":
      return { ...run("4"), by: "name-or-entry-point" };
    case "map":
      if (language !== "natural") return { ...compiled("3BMS"), by: "name-or-entry-point" };
      // The compiler never sees a map that a variable names.
      return variable ? run("M") : compiled("M");
    case "map-set":
      return { ...compiled("3BMS"), by: "name-or-entry-point" };
    case "helproutine":
      return run("H", "M");
    case "adapter":
      return run("8");
    case "dialog":
      return run("3");
    case "resource":
      return run("9");
    case "data-area":
      return dataAreaRule(method);
    case "copycode":
      return compiled("C");
    case "file":
      return method.startsWith("ADABAS ") ? compiled("V", "FIA", "FIU", "FIC") : compiled("V");
    case "copybook":
      return language === "assembler" || language === "bms" ? compiled("3MAC", "3ASM") : compiled("3CPY");
    case "include":
      return language === "jcl" ? run("3PRC", "3JCL") : compiled("3INC", "3PLI");
    case "macro":
      return compiled("3MAC", "3ASM");
    case "procedure":
      return run("3PRC", "3JCL");
    default:
      return undefined;
  }
}

/** How to find the object that a reference names; nothing if it names no object, or none that is known yet. */
export function lookupOf(reference: Target, fromTypeCode: string): Lookup | undefined {
  const rule = reference.dynamic ? undefined : ruleOf(reference, fromTypeCode);
  return rule && { name: reference.name, ...rule };
}
