/** The words that open a command of Predict. Its grammar has a rule for each. */
export const predictVerbs = [
  ...(["ACTIVE", "ADMINISTRATE", "COMPARE", "DEFAULT", "GENERATE", "INCORPORATE", "PREPROCESS"] as const),
  ...(["ADD", "COPY", "DISPLAY", "LINK", "MODIFY", "PURGE", "SELECT", "UNLINK"] as const),
  ...(["ENTRY-POINTS", "MAINTAIN", "PUNCH", "REDOCUMENT", "RETRIEVE", "SPECIAL", "WRITE"] as const),
  ...(["END", "FIN", "LAST", "LOGOFF", "LOGON", "MAIN", "MENU", "NEXT", "PLAN", "RESETHOT", "SET"] as const),
] as const;
export type PredictVerb = (typeof predictVerbs)[number];
