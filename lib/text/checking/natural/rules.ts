import type { Rules } from "../rules";
import { isBroughtIn } from "../source";
import { checkCalls } from "./check-calls";
import type { NaturalUnit } from "./natural-unit";
import { readUnit } from "./read-unit";

export const naturalRules: Rules<NaturalUnit> = {
  read: readUnit,
  lighten: (unit) => ({ ...unit, data: isBroughtIn(unit.source.type) ? unit.data : [], uses: [] }),
  check: checkCalls,
};
