import type { Rules } from "../rules";
import { isBroughtIn } from "../source";
import { checkScripts } from "../sql/check-scripts";
import { checkCalls } from "./check-calls";
import { checkMaps } from "./check-maps";
import type { CobolUnit } from "./cobol-unit";
import { formatOf } from "./line-up";
import { readCobol } from "./read-cobol";

export const cobolRules: Rules<CobolUnit> = {
  read: readCobol,
  formatOf,
  // Only the check of maps reads a program's fields.
  lighten: (unit) =>
    isBroughtIn(unit.source.type) || unit.maps?.length > 0 ? unit : { ...unit, data: [], uses: [] },
  check(unit, inspection) {
    // The checker has a plain unit for a source that it gave up on.
    if (!("maps" in unit)) return;
    checkCalls(unit, inspection);
    checkMaps(unit, inspection);
    if (unit.sql) checkScripts(unit.sql, inspection);
  },
};
