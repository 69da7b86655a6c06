import { evidenceFrame, evidenceParts } from "@/lib/admin/evidence/evidence-page";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { listAsCsv, listColumns, type ListedPair } from "@/lib/text/compare/list-csv";
import { BYTE_ORDER_MARK, type Columns, csvRows, toCsv } from "@/lib/text/formats/csv";

/** Something to add to a section of the spool. */
export type Part = [section: string, data: string | Buffer, between?: string];

/** How a query's answer is written as the body of a response. A thread finds a form by its name in `forms`. */
export interface Form<Answer = never, Item = never> {
  /** Writes some of the items of a field, which the query delivers while it runs. */
  items?(items: Item[], field: string): Iterable<Part>;
  /** The same for a piece of a text. */
  text?(piece: string, field: string): Part;
  /** The same for the bytes of the field `base64`. All but the last come in multiples of three. */
  bytes?(bytes: Buffer): Part;
  /** The body, in which a section stands for what was written to it, if anything. */
  frame(
    answer: Answer,
    sections: string[],
    operation: string,
  ): { body: (string | { section: string })[]; fileName?: string };
}

const json: Form<object, object> = {
  items: (items, field) => [[field, JSON.stringify(items).slice(1, -1), ","]],
  text: (piece, field) => [field, JSON.stringify(piece).slice(1, -1)],
  bytes: (bytes) => ["base64", bytes.toString("base64")],
  frame(answer, sections, operation) {
    if (sections.length === 0) return { body: [JSON.stringify(answer)] };
    const fields = Object.entries(answer).filter(([, value]) => value !== undefined);
    // A client that reads a search as it arrives has the counts and notes before the hits.
    if (operation === "search.scan") fields.sort(([a], [b]) => Number(a === "items") - Number(b === "items"));
    const body = fields.flatMap(([name, value], at) => {
      const [start, text] = [`${at === 0 ? "{" : ","}${JSON.stringify(name)}:`, JSON.stringify(value)];
      // A field that was delivered is [] or "" in the answer.
      return sections.includes(name)
        ? [start + text.charAt(0), { section: name }, text.charAt(1)]
        : start + text;
    });
    return { body: [...body, "}"] };
  },
};

const content: Form<{ path?: string }> = {
  bytes: (bytes) => ["content", bytes],
  frame: ({ path }) => ({ body: [{ section: "content" }], fileName: path }),
};

const patch: Form<OutputOf<"compare.patch">> = {
  bytes: (bytes) => ["patch", bytes],
  frame: ({ notes }) => ({
    // Patch and git apply pass over what stands before the first header.
    body: [notes.map((note) => `# ${note.replace(/\p{Cc}/gu, " ")}\n`).join(""), { section: "patch" }],
  }),
};

const comparison: Form<OutputOf<"compare.lists">, ListedPair> = {
  items: (items) => [["rows", csvRows(items, listColumns)]],
  frame: ({ items }) => ({ body: [BYTE_ORDER_MARK + listAsCsv(items), { section: "rows" }] }),
};

const notes: Form<OutputOf<"baseline.notes">> = {
  text: (piece) => ["markdown", piece],
  frame: () => ({ body: [{ section: "markdown" }, "\n"] }),
};

const evidence: Form<OutputOf<"event.evidence">> = {
  items: (items, field) => evidenceParts({ [field]: items }),
  frame: (answer, sections) => ({ body: evidenceFrame(answer, sections) }),
};

type Hit = OutputOf<"search.scan">["items"][number];

const hitColumns: Columns<Hit> = {
  name: (hit) => hit.name,
  type: (hit) => hit.type,
  version: (hit) => hit.version,
  line: (hit) => hit.line,
  text: (hit) => hit.text,
};

const hits: Form<OutputOf<"search.scan">, Hit> = {
  items: (items) => [["rows", csvRows(items, hitColumns)]],
  frame: ({ items }) => ({ body: [BYTE_ORDER_MARK + toCsv(items, hitColumns), { section: "rows" }] }),
};

export const forms = { json, content, patch, comparison, notes, evidence, hits };
export type FormName = keyof typeof forms;
