import { Refusal } from "@/lib/text/refusal";

/** What Predict generates and Paceline does not, by Predict's codes and command words. */
export const lacking: [words: string[], reason: string][] = [
  [
    ["AT", "VISTATAB", "VISTA"],
    "The Vista table cannot be generated: Predict writes it into Vista's own file, and Paceline does not have its format. Maintain it in Adabas Vista.",
  ],
  [
    ["AV", "AVB", "ADAVSAM", "TRANSPARENCY"],
    "The VSAM transparency table cannot be generated: Paceline does not have its format. Write it from the manual of the Adabas Bridge for VSAM.",
  ],
  [
    ["UD", "UDF", "IMS"],
    "User-defined fields for IMS cannot be generated: Natural keeps them in its system file, and Paceline does not have their format. Define them with NATUDF or SYSDDM.",
  ],
];

export function refuseLacking(word: string): void {
  const reason = lacking.find(([words]) => words.includes(word))?.[1];
  if (reason) throw new Refusal("invalid", "not-generated", reason, "kind");
}
