/** PAA's states of a version in a status. Decks write each by its first letter. */
export const sideStates = ["current", "scheduled", "historical", "backed-out", "removed"] as const;
export type SideState = (typeof sideStates)[number];
