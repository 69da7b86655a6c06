import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "./random";
import {
  cobolCopybook,
  cobolProgram,
  ddm,
  job,
  naturalCopycode,
  naturalDataArea,
  naturalProgram,
} from "./sources";

export const MODULE_SIZE = 100;

export interface EstateFile {
  name: string;
  type: string;
  path: string;
  text: string;
}

/** N0012003 is subprogram 3 of module 12. */
export function nameOf(letter: string, module: number, number: number): string {
  return `${letter}${String(module).padStart(4, "0")}${String(number).padStart(3, "0")}`;
}

/**
 * A hundred objects of 6 KB that use each other: 61 Natural, 35 COBOL and 4 JCL. Each module also calls into
 * the first of its ten, and every Natural program includes one copycode of the very first module.
 */
export function generateModule(module: number): EstateFile[] {
  const random = seeded(module);
  const first = module - (module % 10);
  const some = (letter: string, from: number, to: number, count: number): string[] =>
    from >= to
      ? []
      : [
          ...new Set(
            Array.from({ length: count }, () => nameOf(letter, module, from + random.below(to - from))),
          ),
        ];
  const make = (
    letter: string,
    count: number,
    type: string,
    extension: string,
    write: (name: string, number: number) => string,
  ): EstateFile[] =>
    Array.from({ length: count }, (_, number) => {
      const name = nameOf(letter, module, number);
      return { name, type, path: `module-${module}/${name}.${extension}`, text: write(name, number) };
    });
  const natural = (calls: string[], includes: string[], isCalled = false): string => {
    const areas = some("L", 0, 6, 2);
    return naturalProgram(random, {
      areas,
      view: `${areas[0]}-V`,
      includes: [...includes, ...some("C", 1, 6, 1)],
      calls,
      isCalled,
    });
  };

  return [
    ...make("V", 2, "V", "NSD", (name) => ddm(random, name)),
    ...make("L", 6, "L", "NSL", (name, number) =>
      naturalDataArea(random, name, nameOf("V", module, number % 2)),
    ),
    ...make("C", 6, "C", "NSC", (_, number) =>
      naturalCopycode(random, number % 2 === 1 ? some("C", number + 1, 6, 1) : []),
    ),
    ...make("N", 32, "N", "NSN", (_, number) => natural(some("N", number + 1, 32, 3), [], true)),
    ...make("P", 15, "P", "NSP", () =>
      natural([...some("N", 0, 32, 3), nameOf("N", first, random.below(32))], [nameOf("C", 0, 0)]),
    ),
    ...make("Y", 10, "3CPY", "cpy", (name, number) =>
      cobolCopybook(random, name, number % 3 === 0 ? some("Y", number + 1, 10, 1) : []),
    ),
    ...make("B", 25, "3COS", "cbl", (name, number) =>
      cobolProgram(random, name, { copybooks: some("Y", 0, 10, 3), calls: some("B", number + 1, 25, 2) }),
    ),
    ...make("J", 4, "3JCL", "jcl", (name) => job(random, name, [...some("B", 0, 25, 4), "SORT"])),
  ];
}

/** `ending` is added to each file. */
export function writeEstate(folder: string, objects: number, ending = ""): void {
  for (let module = 0; module < objects / MODULE_SIZE; module++) {
    mkdirSync(join(folder, `module-${module}`), { recursive: true });
    for (const { path, text } of generateModule(module)) writeFileSync(join(folder, path), text + ending);
  }
}
