export interface NameRules {
  longest: number;
  /** Each match becomes the separator. */
  illegal: RegExp;
  separator: string;
  /** A name that does not match gets a letter in front. */
  start: RegExp;
  reserved?: ReadonlySet<string>;
  /** Which part of a long name goes. */
  truncation?: string;
  lowerCase?: boolean;
}

const spelledOut: Record<string, string> = { Ä: "AE", Ö: "OE", Ü: "UE", Å: "AA", Æ: "AE", Ø: "OE" };

/** Gives names that a language takes, and never the same one twice. */
export class Namer {
  private readonly taken = new Set<string>();
  private readonly nextNumber = new Map<string, number>();

  /** `notes` hears of each name that changes by more than its punctuation. */
  constructor(
    private readonly rules: NameRules,
    private readonly notes: string[] = [],
  ) {}

  private cut(name: string, longest: number): string {
    const { truncation, start, separator } = this.rules;
    const front =
      name.length <= longest
        ? longest
        : truncation === "left"
          ? 0
          : truncation === "middle"
            ? Math.ceil(longest / 2)
            : longest;
    const short = name.slice(0, front) + (front < longest ? name.slice(front - longest) : "");
    const trimmed = short.replace(/^[-_]+|[-_]+$/g, "");
    return start.test(trimmed) ? trimmed : `F${separator}${trimmed}`.slice(0, longest).replace(/[-_]+$/, "");
  }

  name(wanted: string): string {
    const { longest, illegal, separator, reserved, lowerCase } = this.rules;
    const latin = /^[ -~]*$/.test(wanted)
      ? wanted
      : wanted
          .toUpperCase()
          .replace(/[ÄÖÜÅÆØ]/g, (letter) => spelledOut[letter] ?? letter)
          .normalize("NFD")
          .replace(/\p{M}/gu, "");
    const legal = latin.toUpperCase().replace(illegal, separator);
    const stem = this.cut(legal, longest);
    let name = reserved?.has(stem) ? `${this.cut(stem, longest - 1 - separator.length)}${separator}F` : stem;
    for (let number = this.nextNumber.get(stem) ?? 2; this.taken.has(name) || reserved?.has(name); number++) {
      name = `${this.cut(legal, longest - `${separator}${number}`.length)}${separator}${number}`;
      this.nextNumber.set(stem, number + 1);
    }
    this.taken.add(name);
    const shown = lowerCase ? name.toLowerCase() : name;
    if (
      name !== wanted &&
      name.replace(/[^A-Z0-9]/g, "") !== wanted.toUpperCase().replace(/[^\p{L}\p{N}]/gu, "")
    )
      this.notes.push(`${wanted} is named ${shown}.`);
    return shown;
  }
}
