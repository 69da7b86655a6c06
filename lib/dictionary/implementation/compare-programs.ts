import type { Dictionary } from "@/lib/dictionary/entries/dictionary";
import { ownLibrary } from "@/lib/text/definitions/preprocess/languages";
import { counted } from "@/lib/text/formats/counted";
import { listSome } from "@/lib/text/refusal";
import { compared, type Comparison, type Sides } from "./comparison";
import { Pointers, type Program, programKind } from "./programs";
import { isCodeLink, linksOf, type Surveyed } from "./survey";

function lacking(label: string, names: readonly string[], among: readonly string[]): string[] {
  const known = new Set(among);
  const absent = names.filter((name) => !known.has(name));
  return absent.length > 0 ? [`${label}: ${listSome(absent)}.`] : [];
}

export function differences(
  entry: Program,
  code: Surveyed,
  dictionary: Dictionary,
  pointers: Pointers,
): string[] {
  const { language, subtype } = programKind(code.type) ?? entry;
  if (
    !pointers.of(code).includes(entry) ||
    (language === "natural" && entry.subtype.toLowerCase() !== subtype)
  )
    return [`It is documented as ${entry.language} ${entry.subtype}, and is ${language} ${subtype}.`];
  const shown = ({ type, name }: Program["links"][number]): string =>
    `${type === "PR" ? "" : "file "}${name}`;
  const [linked, used] = [
    entry.links.filter(isCodeLink).map(shown),
    linksOf(code, dictionary, pointers).map(shown),
  ];
  const { entryPoints = entry.entryPoints } = code;
  return [
    ...lacking("Entry points only in the code", entryPoints, [code.name, ...entry.entryPoints]),
    ...lacking("Entry points not in the code", entry.entryPoints, entryPoints),
    ...lacking("Used and not linked", used, linked),
    ...lacking("Linked and not used", linked, used),
  ];
}

/** The entries of each program. One with the wrong language still counts, if it describes no other object of that name. */
export function pairPrograms(programs: readonly Surveyed[], pointers: Pointers): Map<Surveyed, Program[]> {
  const pairs = new Map(programs.map((program) => [program, pointers.of(program)]));
  const taken = new Set([...pairs.values()].flat());
  for (const [program, entries] of pairs) {
    const near = pointers
      .at(program)
      .find((each) => !taken.has(each) && each.library === program.application);
    if (entries.length > 0 || !near) continue;
    pairs.set(program, [near]);
    taken.add(near);
  }
  return pairs;
}

export function comparePrograms({ dictionary, entries, only, code }: Sides): Comparison[] {
  const pointers = new Pointers(entries);
  const pairs = pairPrograms(
    code.flatMap(({ programs }) => programs),
    pointers,
  );
  const implemented = new Set([...pairs.values()].flat());
  // A system program is documented just because there is no source of it.
  const absent = pointers.programs.filter(
    (entry) => !implemented.has(entry) && entry.language !== "system" && (!only || entry.library === only),
  );
  return [
    ...[...pairs].flatMap(([program, own]) =>
      own.length === 0
        ? compared(program.name, undefined, program)
        : own.map((entry) =>
            compared(entry.name, entry, program, differences(entry, program, dictionary, pointers)),
          ),
    ),
    ...absent.map((entry) =>
      compared(entry.name, entry, undefined, [
        entry.member
          ? `There is no ${entry.language} ${entry.subtype} ${entry.member} in ${ownLibrary(entry.library) ?? "any application"}.`
          : "It names no member.",
      ]),
    ),
  ];
}

export function compareSystems({ entries, only, code }: Sides): Comparison[] {
  const pointers = new Pointers(entries);
  const systems = entries.filter((entry) => entry.type === "SY").filter(({ kind }) => kind !== "conceptual");
  const pairs = pairPrograms(
    code.flatMap(({ programs }) => programs),
    pointers,
  );
  const implemented = [...pairs.values()].flat().map(({ name }) => name);
  const external = pointers.programs.filter(({ language }) => language === "system").map(({ name }) => name);
  const libraries = code.filter(({ programs }) => programs.length > 0);
  const found = libraries.flatMap(({ library: { name: application }, programs }) => {
    const own = systems.filter(({ library }) => library === application);
    const undocumented = programs.filter((each) => pairs.get(each)?.length === 0).map(({ name }) => name);
    if (own.length === 0)
      return compared(application, undefined, { application }, [
        `It has ${counted(programs.length, "program")}.`,
      ]);
    const elsewhere = pointers.programs
      .filter(({ library }) => only && library && library !== only)
      .map(({ name }) => name);
    return own.map((system) =>
      compared(system.name, system, { application }, [
        ...lacking("Programs that are not documented", undocumented, []),
        ...lacking(
          "Linked programs that are not implemented",
          system.links.filter(({ type }) => type === "PR").map(({ name }) => name),
          [...implemented, ...external, ...elsewhere],
        ),
      ]),
    );
  });
  const absent = systems.filter(
    ({ library }) => (!only || library === only) && !libraries.some((each) => each.library.name === library),
  );
  return [
    ...found,
    ...absent.map((system) =>
      compared(system.name, system, undefined, [
        system.library
          ? `No application ${system.library} has programs in this status.`
          : "It names no application.",
      ]),
    ),
  ];
}
