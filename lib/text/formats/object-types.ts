import { addedTypes, FOREIGN_CODE } from "./added-types";

export type Language = "natural" | "cobol" | "jcl" | "pli" | "assembler" | "bms";

export interface ObjectType {
  /** PAC's code. It has none for adapters and resources, so those take Natural's 8 and 9. */
  code: string;
  label: string;
  /** Types in one name space cannot share a name: a program that becomes a subprogram supersedes it. */
  namespace: string;
  language: Language | null;
  /** Upper case, the usual one first. */
  extensions: readonly string[];
  /** Only an added type says. */
  format?: "source" | "load";
}

function natural(code: string, label: string): ObjectType {
  return { code, label, namespace: "natural", language: "natural", extensions: [`NS${code}`] };
}

function foreign(code: string, label: string, language: Language, extensions: string[]): ObjectType {
  return { code, label, namespace: code, language, extensions };
}

/** An entry of the dictionary. Its extension is ours, since Predict keeps no files. */
function predict(code: string, label: string): ObjectType {
  return {
    code,
    label: `Predict ${label}`,
    namespace: code.startsWith("FI") ? "file" : code,
    language: null,
    extensions: [`PRD${code}`],
  };
}

/** The predefined ones. */
export const objectTypes: readonly ObjectType[] = [
  natural("P", "Program"),
  natural("N", "Subprogram"),
  natural("S", "Subroutine"),
  natural("C", "Copycode"),
  natural("L", "Local data area"),
  natural("A", "Parameter data area"),
  natural("G", "Global data area"),
  natural("M", "Map"),
  natural("H", "Helproutine"),
  natural("T", "Text"),
  natural("3", "Dialog"),
  natural("4", "Class"),
  natural("7", "Function"),
  natural("8", "Adapter"),
  { code: "V", label: "DDM", namespace: "ddm", language: "natural", extensions: ["NSD"] },
  { code: "E", label: "Messages", namespace: "message", language: null, extensions: ["ERR"] },
  { code: "9", label: "Resource", namespace: "resource", language: null, extensions: [] },
  foreign("3COS", "COBOL program", "cobol", ["CBL", "COB", "COBOL"]),
  foreign("3CPY", "COBOL copybook", "cobol", ["CPY", "COPY", "DCL"]),
  foreign("3JCL", "JCL job", "jcl", ["JCL"]),
  foreign("3PRC", "JCL procedure", "jcl", ["PRC", "PROC"]),
  foreign("3PLI", "PL/I program", "pli", ["PLI", "PL1"]),
  foreign("3INC", "PL/I include", "pli", ["INC"]),
  foreign("3ASM", "Assembler program", "assembler", ["ASM", "HLASM"]),
  foreign("3MAC", "Assembler macro", "assembler", ["MAC"]),
  foreign("3BMS", "BMS map set", "bms", ["BMS"]),
  { code: "3GEN", label: "Generated text", namespace: "3GEN", language: null, extensions: ["GEN"] },
  predict("FIA", "Adabas file"),
  predict("FIU", "user view"),
  predict("FIC", "file"),
  predict("DA", "database"),
  predict("DS", "dataspace"),
  predict("ST", "storagespace"),
  predict("SY", "system"),
  predict("PR", "program"),
  predict("RE", "relation"),
  predict("VE", "verification rule"),
];

const byCode = new Map(objectTypes.map((type) => [type.code, type]));

export function addedObjectTypes(): ObjectType[] {
  return addedTypes().map((type) => ({ ...type, namespace: type.code }));
}

export function allObjectTypes(): ObjectType[] {
  return [...objectTypes, ...addedObjectTypes()];
}

function withCode(code: string): ObjectType | undefined {
  return byCode.get(code) ?? addedObjectTypes().find((type) => type.code === code);
}

/** The type that a user means by a code, in any case. PAC's screens also write a DDM as VIEW. */
export function findObjectType(code: string): ObjectType | undefined {
  const upper = code.toUpperCase();
  return withCode(upper === "VIEW" || upper === "DDM" ? "V" : upper);
}

/** The type of a code that is known to be good, such as a stored one. */
export function objectType(code: string): ObjectType {
  const type = withCode(code);
  if (type) return type;
  if (!FOREIGN_CODE.test(code)) throw new Error(`Unknown object type ${code}`);
  // An ended event outlives a purged type, and an open page may not have heard of a new one.
  return { code, label: code, namespace: code, language: null, extensions: [] };
}

const builtCodes = new Set([
  "P",
  "N",
  "S",
  "L",
  "A",
  "G",
  "M",
  "H",
  "3",
  "4",
  "7",
  "8",
  "3COS",
  "3PLI",
  "3ASM",
  "3BMS",
]);
const includedCodes = new Set(["C", "L", "A", "G", "3CPY", "3INC", "3MAC", "3ASM", "3PRC", "3JCL"]);

/** It is compiled on its own, with exact versions of its subordinates. */
export function isBuilt(code: string): boolean {
  return builtCodes.has(code);
}

/** Another source can bring it in, and so comes by its references. */
export function canBeIncluded(code: string): boolean {
  return includedCodes.has(code);
}
