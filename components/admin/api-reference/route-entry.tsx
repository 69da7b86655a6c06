import type { ReactNode } from "react";
import { Badge } from "@/components/primitives/ui/badge";
import { curlFor, describeSchema } from "./describe-schema";
import type { Entry } from "./read-document";

/** A line that wraps stays further in than its start, so that the nesting can still be seen. */
function Line({ text }: { text: string }): ReactNode {
  const [code = "", ...note] = text.split("  // ");
  const hang = `${code.length - code.trimStart().length + 4}ch`;
  return (
    <span className="block" style={{ paddingLeft: hang, textIndent: `-${hang}` }}>
      {code}
      {note.length > 0 && <span className="ml-3 font-sans text-muted">{note.join(" ")}</span>}
      {"\n"}
    </span>
  );
}

function Part({ title, text, className }: { title: string; text: string; className?: string }): ReactNode {
  return (
    <div className={className}>
      <h3 className="mb-1 text-xs font-medium text-muted">{title}</h3>
      <pre className="rounded-md border bg-canvas p-3 text-xs wrap-anywhere whitespace-pre-wrap">
        {text.split("\n").map((line, at) => (
          <Line key={at} text={line} />
        ))}
      </pre>
    </div>
  );
}

export function RouteEntry({ entry, open }: { entry: Entry; open: boolean }): ReactNode {
  const { id, path, methods, summary, scope, takes, gives } = entry;
  return (
    <details id={id} open={open} className="border-t text-sm first:border-t-0">
      <summary className="cursor-pointer px-4 py-2 -outline-offset-2 marker:text-muted hover:bg-canvas">
        <span className="mr-2 font-mono font-medium wrap-anywhere">
          <span className="text-muted">{methods.join(", ")}</span> {path}
        </span>
        <Badge tone={scope === "read" ? "neutral" : scope ? "accent" : "warn"}>{scope ?? "no token"}</Badge>
        <span className="block pl-4 text-muted">{summary.replaceAll("`", "")}</span>
      </summary>
      <div className="grid gap-3 px-4 pt-1 pb-4 md:grid-cols-2">
        {scope && <Part title="Example" text={curlFor(entry)} className="md:col-span-2" />}
        <Part
          title="Input"
          text={typeof takes === "string" ? `A file, as ${takes}` : describeSchema(takes)}
        />
        <Part title="Answer" text={gives ? describeSchema(gives) : "A file"} />
      </div>
    </details>
  );
}
