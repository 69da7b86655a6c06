import { groupBy } from "@/lib/text/formats/group-by";
import type { Dialect } from "./spelling";

/** The names of all files. Each file that is generated asks which are spelled alike, so that is worked out once. */
export class FileNames {
  private readonly spelled: Partial<Record<Dialect, Map<string, string[]>>> = {};

  constructor(private readonly names: readonly string[]) {}

  byStem(dialect: Dialect, stemOf: (name: string) => string): Map<string, string[]> {
    return (this.spelled[dialect] ??= groupBy(this.names, stemOf));
  }
}
