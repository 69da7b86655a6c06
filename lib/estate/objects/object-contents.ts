import { type SQL, sql } from "drizzle-orm";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import type { CodePage } from "@/lib/text/formats/code-pages";

/** What a version is made of. */
export interface ObjectContents {
  type: string;
  source: string | null;
  sourcePath: string | null;
  codePage: CodePage | "binary";
  loadable: string | null;
  loadablePath: string | null;
}

/** Selects ObjectContents from a version or a plan entry. */
export function contentColumns(alias: string): SQL {
  return sql.raw(
    `${alias}.type, ${alias}.source, ${alias}.source_path as "sourcePath", ${alias}.code_page as "codePage", ${alias}.loadable, ${alias}.loadable_path as "loadablePath"`,
  );
}

export interface NamedContents extends ObjectContents {
  name: string;
}

/** Two objects of one application are the same object if they have the same key. */
export function objectKey({ name, type }: { name: string; type: string }): string {
  return `${objectType(type).namespace} ${name}`;
}

/** How an object's files in a location differ from its version's: a translated source, or a layout's paths. */
export type FileForm = Partial<Record<(typeof formParts)[number], string>>;
const formParts = ["source", "sourcePath", "loadablePath"] as const;
type Parts = Pick<ObjectContents, keyof FileForm>;

/** Undefined where nothing differs. */
export function formOf(there: Parts, version: Parts): FileForm | undefined {
  const differing = formParts.filter((part) => there[part] !== version[part]);
  return differing.length > 0 ? Object.fromEntries(differing.map((part) => [part, there[part]])) : undefined;
}

/** One file that an object has, or should have, in a location. */
export interface ObjectFile {
  objectId: number;
  name: string;
  type: string;
  path: string;
  content: string;
  executable?: boolean;
}

export function filesIn({
  source,
  sourcePath,
  loadable,
  loadablePath,
}: ObjectContents): { path: string; hash: string }[] {
  return [
    ...(source && sourcePath ? [{ path: sourcePath, hash: source }] : []),
    ...(loadable && loadablePath ? [{ path: loadablePath, hash: loadable }] : []),
  ];
}
