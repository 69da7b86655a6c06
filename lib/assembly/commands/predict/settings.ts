import * as z from "zod";
import { entryTypes } from "@/lib/text/definitions/entry";
import { flag, name, oneOf, type Parameter, text } from "./parameters";

// What a session of Predict remembers. A deck's runner keeps it, and the Ctrl-K bar sends it back with each command.

const lines: Parameter<number> = {
  needs: "a number of lines from 0 to 16",
  read: (given) => (/^(?:\d|1[0-6])$/.test(given) ? Number(given) : undefined),
};

export const outputParameters = {
  "ABSTRACT-CUR": lines,
  "COMMENT-CUR": lines,
  "ATTR-CUR": flag,
  "DESC-CUR": flag,
  "ENTRY-POINTS": flag,
  "KEY-CUR": flag,
  "OW-CUR": flag,
  POS: flag,
  RULE: flag,
  "SORT-EL": flag,
  VERIFICATIONS: flag,
};

/** These shape parts of a report that Paceline does not print. */
export const idleOutputParameters = Object.fromEntries(
  `ABSTRACT-REL COMMENT-REL ADA-SIZE ADA-VER ASSOCIATION-ATTR ADA-ATTR ATTR-REL CHECK-EXP COMPILER COMPONENTS CON-FORM
  COUNTER-LENGTH COVER DESC-REL DIS-LENGTH DIS-MOD DUMMIES DUMMY-CUR EXPRESSION EXTRACT-CUR EXTRACT-REL GENLAY KEY-REL
  LANGUAGE MARK-IMPL NAT-OPTIONS SYNC OW-REL PROCEDURE-CODE PROFILE PS REPLACE-SYN SHOW-IMPL SUBQUERY SYNONYMS TRIGGER
  USEREXIT US-CUR US-REL 3GL-SPEC`
    .split(/\s+/)
    .map((keyword) => [keyword, text]),
);

/** To pass over one of these would select more than was asked for. */
const lacks = (why: string): Parameter<never> => ({ needs: `to be left out: ${why}`, read: () => undefined });

export const restrictionParameters = {
  KEY: name,
  KEY2: name,
  KEY3: name,
  KEY4: name,
  KEY5: name,
  "KEY-NOT": name,
  "KEY-OP": oneOf({ AND: "AND", OR: "OR" }),
  OWNER: name,
  "SCAN-VALUE": text,
  "SCAN-ABSTRACTS": flag,
  "SCAN-COMMENTS": flag,
  "SCAN-DESC": flag,
  "SCAN-RULES": flag,
  "SCAN-OBJ-ID": flag,
  "SCAN-IGNORE-CASE": flag,
  "SCAN-ABSOLUTE": flag,
  EXTRACT: lacks("the dictionary has no extracts"),
  "FROM-DATE": lacks("an entry has no date until an event makes a version of it"),
  PROFILE: lacks("restrictions are not saved in profiles"),
};

const values = z.record(z.string().max(40), z.union([z.string().max(1000), z.number(), z.boolean()]));

export const predictSettings = z.object({
  /** The entry of each type that was last named. */
  hot: z.partialRecord(z.enum(entryTypes), z.string().max(100)).default(() => ({})),
  type: z.enum(entryTypes).optional(),
  output: values.default(() => ({})),
  restriction: values.default(() => ({})),
  last: z.string().max(100_000).optional(),
});
export type PredictSettings = z.output<typeof predictSettings>;
