import clsx from "clsx";
import { Fragment, type ReactNode } from "react";
import { type DiffLine, pairLines } from "@/lib/text/compare/diff-lines";
import type { DiffLayout } from "./diff-layout";
import { LineNumber } from "./line-number";

/** What to show under a line of the new text, by its number. */
export type LineNotes = ReadonlyMap<number, ReactNode>;

const tints = { same: "", removed: "bg-bad-soft", added: "bg-good-soft" };
const signs = { same: "", removed: "−", added: "+" };

function tintOf({ kind, ignored }: DiffLine): string {
  return ignored ? "text-muted" : tints[kind];
}

function NumberCell({ line, side }: { line: DiffLine | undefined; side: "before" | "after" }): ReactNode {
  return (
    <td
      className={clsx(
        "px-1.5 text-right align-top text-muted select-none",
        line ? tintOf(line) : "bg-canvas",
      )}
    >
      {side === "after" ? <LineNumber line={line?.after} /> : line?.before}
    </td>
  );
}

function TextCell({ line }: { line: DiffLine | undefined }): ReactNode {
  if (!line) return <td className="bg-canvas" />;
  const Mark = line.kind === "added" ? "ins" : "del";
  const markClass = clsx("rounded-xs no-underline", line.kind === "added" ? "bg-good-mark" : "bg-bad-mark");
  return (
    <td className={clsx("relative pr-2 pl-6 align-top wrap-anywhere whitespace-pre-wrap", tintOf(line))}>
      <span className="absolute left-2 text-muted select-none">
        {line.textBefore === undefined ? signs[line.kind] : "≈"}
      </span>
      {line.spans?.map(({ text, marked }, at) =>
        marked ? (
          <Mark key={at} className={markClass}>
            {text}
          </Mark>
        ) : (
          text
        ),
      ) ?? line.text}
    </td>
  );
}

export function DiffRows(props: { lines: DiffLine[]; layout: DiffLayout; notes?: LineNotes }): ReactNode {
  const { lines, layout, notes } = props;
  const split = layout === "split";
  const rows = split ? pairLines(lines) : lines.map((line) => [line, line]);
  return rows.map(([left, right], at) => {
    const note = notes?.get(right?.after ?? 0);
    return (
      <Fragment key={at}>
        <tr>
          <NumberCell line={left} side="before" />
          {split && <TextCell line={left && { ...left, text: left.textBefore ?? left.text }} />}
          <NumberCell line={right} side="after" />
          <TextCell line={right} />
        </tr>
        {note && (
          <tr>
            <td colSpan={split ? 4 : 3} className="border-y bg-canvas font-sans">
              {note}
            </td>
          </tr>
        )}
      </Fragment>
    );
  });
}
