/** The first columns of a table of versions across applications. */
export const versionColumns = {
  APPLICATION: (each: { application: string }): string => each.application,
  NAME: (each: { name: string }): string => each.name,
  TYPE: (each: { type: string }): string => each.type,
  VERSION: (each: { version: number }): number => each.version,
};
