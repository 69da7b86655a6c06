import { diffArrays } from "diff";
import { z } from "zod";
import { query } from "@/lib/kernel/operations/operation";
import { everyDeclaration, offsetOf } from "@/lib/text/checking/declaration";
import { formatOf } from "@/lib/text/checking/face";
import type { Unit } from "@/lib/text/checking/unit";
import { table } from "@/lib/text/formats/printing";
import { pathOf } from "@/lib/text/checking/face";
import { readingAddress, readVersion } from "./read-version";

const placed = z.object({ format: z.string(), offset: z.number().nullable(), size: z.number().nullable() });

const layoutRow = placed.extend({
  name: z.string(),
  /** How many groups it is in. */
  depth: z.number(),
  /** Null for a field that another object brings in, or that is removed. */
  line: z.number().nullable(),
  /** Null without a version to compare with. "moved" is a field whose offset alone differs. */
  change: z.enum(["same", "added", "removed", "changed", "moved"]).nullable(),
  was: placed.nullable(),
});

type Row = z.output<typeof layoutRow> & { path: string };

function rowsOf(unit: Unit | undefined): Row[] {
  return everyDeclaration(unit?.data ?? []).map((declaration) => {
    const { field, size, at } = declaration;
    let depth = 0;
    for (let above = declaration.parent; above; above = above.parent) depth++;
    const line = at.source === unit?.source ? at.line : null;
    const [path, format, offset] = [pathOf(declaration), formatOf(declaration), offsetOf(declaration)];
    return { path, name: field.name, depth, line, format, offset, size, change: null, was: null };
  });
}

function compared(before: Row[], after: Row[]): Row[] {
  const [old, fresh] = [before.values(), after.values()];
  const next = (rows: Iterator<Row>): Row => rows.next().value;
  const parts = diffArrays(
    before.map(({ path }) => path),
    after.map(({ path }) => path),
  );
  return parts.flatMap(({ added, removed, value }) =>
    value.map((): Row => {
      if (added) return { ...next(fresh), change: "added" };
      if (removed) return { ...next(old), line: null, change: "removed" };
      const [was, row] = [next(old), next(fresh)];
      const change =
        was.format !== row.format || was.size !== row.size
          ? "changed"
          : was.offset !== row.offset
            ? "moved"
            : "same";
      return { ...row, was, change };
    }),
  );
}

export const showLayout = query({
  name: "object.layout",
  summary:
    "The fields that a version declares, with their formats, offsets and sizes, or how they differ from another version's.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: readingAddress.extend({
    base: readingAddress.shape.version.describe("Compare with this version, field by field."),
  }),
  output: z.object({ fields: z.array(layoutRow) }),
  command: {
    words: "object layout",
    arguments: { application: "<app>", name: "<name>" },

    print: ({ fields }, { base }) =>
      table(
        fields,
        {
          FIELD: ({ depth, name }) => `${"  ".repeat(depth)}${name}`,
          FORMAT: ({ format }) => format,
          OFFSET: ({ offset }) => offset,
          BYTES: ({ size }) => size,
          ...(base && {
            CHANGE: ({ change }: z.output<typeof layoutRow>) => (change === "same" ? "" : change),
          }),
        },
        "It declares no fields.",
      ),
  },
  async run({ tx }, { base, ...input }) {
    const fields = rowsOf((await readVersion(tx, input)).unit);
    return {
      fields: base
        ? compared(rowsOf((await readVersion(tx, { ...input, version: base })).unit), fields)
        : fields,
    };
  },
});
