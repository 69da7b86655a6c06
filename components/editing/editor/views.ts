import type { OutputOf } from "@/lib/assembly/operations/registry";

export type OpenedFile = OutputOf<"editor.open">;
export type Check = OutputOf<"editor.check">;
export type Marker = Check["markers"][number];
export type Definition = Check["definitions"][number];
export type FileAddress = Pick<OpenedFile, "application" | "status" | "name" | "type">;

export function addressOf({ application, status, name, type }: FileAddress): FileAddress {
  return { application, status, name, type };
}
