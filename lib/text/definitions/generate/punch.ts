import { Refusal } from "@/lib/text/refusal";

export const librarySystems = ["iebupdte", "vse", "vse-librarian", "librarian", "panvalet"] as const;

export interface Punch {
  system: (typeof librarySystems)[number];
  /** For "vse", the letter of the sublibrary. For "vse-librarian", LIBRARY.SUBLIBRARY. */
  library?: string;
}

export interface Punched {
  member: string;
  kind: string;
  lines: readonly string[];
}

const panvaletLanguages: Record<string, string> = {
  cobol: "COBOL",
  pli: "PL/1",
  assembler: "BAL",
  fortran: "FORTRAN",
};
const vseTypes: Record<string, string> = { cobol: "C", pli: "P", assembler: "A", c: "H" };

/** What would be taken for one of that system's own cards, or would end the job's input. */
const controlCards = {
  iebupdte: /^\.\//,
  vse: /^ +(BKEND|CATALS)\b/,
  "vse-librarian": /^\/\+/,
  librarian: /^-[A-Z]/,
  panvalet: /^(\+\+|--)/,
};

function cardsFor({ system, library }: Punch, { member, kind, lines }: Punched): string[] {
  const type = vseTypes[kind] ?? "Z";
  const book = `${library ?? type}.${member}`;
  if (system === "iebupdte") return [`./ ADD NAME=${member}`, ...lines];
  if (system === "vse") return [` CATALS ${book}`, ` BKEND ${book}`, ...lines, " BKEND"];
  if (system === "vse-librarian") return [`CATALOG ${member}.${type} REPLACE=YES`, ...lines, "/+"];
  if (system === "librarian") return [`-ADD ${member}`, ...lines, "-EMOD"];
  return [`++ADD ${member},${panvaletLanguages[kind] ?? "DATA"}`, ...lines];
}

/** One deck that adds the members to a library. */
export function punchCards(punch: Punch, members: readonly Punched[]): string[] {
  const { system, library } = punch;
  const wanted =
    { vse: /^[A-Z]?$/, "vse-librarian": /^[A-Z#$@][A-Z0-9#$@]{0,6}\.[A-Z0-9#$@]{1,8}$/ }[system as string] ??
    /^$/;
  if (!wanted.test(library ?? ""))
    throw new Refusal(
      "invalid",
      "bad-library-name",
      `For ${system}, the library is ${system === "vse" ? "one letter" : system === "vse-librarian" ? "LIBRARY.SUBLIBRARY" : "named in the job, so leave it out"}.`,
      "punch.library",
    );
  const cards = members.flatMap((each) => {
    if (!/^[A-Z#$@][A-Z0-9#$@]{0,7}$/.test(each.member))
      throw new Refusal(
        "invalid",
        "bad-member-name",
        `${each.member} is no name for a member: it has up to 8 letters and digits. Give one.`,
        "member",
      );
    // A comment in column 1 means the same one column on.
    const lines = each.lines.map((line) => (/^(\/\*|--)/.test(line) ? ` ${line}` : line));
    const at = lines.findIndex(
      (line) => line.length > 80 || /^\/[/&]/.test(line) || controlCards[system].test(line),
    );
    if (at >= 0)
      throw new Refusal(
        "invalid",
        "line-does-not-fit",
        `Line ${at + 1} of ${each.member} cannot be punched: it is longer than a card, or would be read as a control card.`,
      );
    return cardsFor(punch, { ...each, lines });
  });
  const [first, last] = [
    { "vse-librarian": `ACCESS SUBLIB=${library}` }[system as string],
    { iebupdte: "./ ENDUP", librarian: "-END" }[system as string],
  ];
  return [first ?? [], cards, last ?? []].flat();
}
