import type { OutputOf } from "@/lib/assembly/operations/registry";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { describeResult } from "@/lib/release/gates/results";
import { counted } from "@/lib/text/formats/counted";
import { paintText } from "@/lib/text/languages/editing/paint-text";
import { type Content, Markup, markup } from "./markup";

type Evidence = OutputOf<"event.evidence">;

/** The page runs nothing and loads nothing, whether it is served or opened from a file years later. */
export const EVIDENCE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

const style = new Markup(`
:root { color-scheme: light dark; --line: #8885; }
body { font: 14px/1.45 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6em; margin: 0; }
h2 { font-size: 1.15em; margin: 1.8em 0 .4em; }
h3 { font-size: 1em; margin: 1.2em 0 .3em; }
h2, h3 { break-after: avoid; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: top; padding: .3em .9em .3em 0; border-bottom: 1px solid var(--line); white-space: pre-line; }
th, time { white-space: nowrap; }
td { overflow-wrap: break-word; }
th[scope=row] { width: 9em; }
tr { break-inside: avoid; }
code, pre { font: .86em/1.4 ui-monospace, monospace; overflow-wrap: anywhere; }
td > code { display: inline-block; min-width: 17em; }
pre { margin: 0; padding: .5em; border: 1px solid var(--line); white-space: pre-wrap; }
ins, del { display: block; text-decoration: none; print-color-adjust: exact; }
ins { background: #2a42; }
del { background: #e332; }
.comment, .margin { color: light-dark(#596170, #9ca4b3); }
.keyword { color: light-dark(#3451d1, #93a8ff); }
.string { color: light-dark(#146c37, #62d08c); }
.number { color: light-dark(#835200, #e9b95b); }
.label { color: light-dark(#7a36b1, #d3a6f7); }
.system { color: light-dark(#0b6a78, #5fcbdb); }
.rows { overflow-x: auto; }
.check { border-left: 4px solid #2a4; padding: .3em .8em; }
.check.bad { border-color: #e33; font-weight: 600; }
@page { margin: 15mm; }
@media print { body { font-size: 8.5pt; margin: 0; padding: 0; max-width: none; } .rows { overflow: visible; } td { overflow-wrap: anywhere; min-width: 4.5em; } }
`);

const time = (at: string | null): Content =>
  at && markup`<time>${at.slice(0, 10)} ${at.slice(11, 19)}</time>`;
const code = (text: string | null): Content => text && markup`<code>${text}</code>`;

type Columns<Row> = Record<string, (row: Row) => Content>;

function rowsOf<Row>(rows: Row[], columns: Columns<Row>): Markup {
  const cells = Object.values(columns);
  return markup`${rows.map((row) => markup`<tr>${cells.map((cell) => markup`<td>${cell(row)}</td>`)}</tr>\n`)}`;
}

function tableAround(title: string, columns: Columns<never>, body: Markup | false): Markup {
  if (!body) return markup`<h2>${title}</h2><p>None.</p>`;
  const head = Object.keys(columns).map((name) => markup`<th scope="col">${name}</th>`);
  return markup`<h2>${title}</h2>
<div class="rows" role="group" aria-label="${title}" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function table<Row>(title: string, rows: Row[], columns: Columns<Row>): Markup {
  return tableAround(title, columns, rows.length > 0 && rowsOf(rows, columns));
}

function facts(evidence: Evidence): Markup {
  const { emergency, review, undoneBy, submittedBy, rejection } = evidence;
  const all: Record<string, Content> = {
    Application: evidence.application,
    Path: `${evidence.from} → ${evidence.to}`,
    Description: evidence.description,
    Request: evidence.request,
    Group: evidence.group,
    Baseline: evidence.baseline,
    State: evidence.state,
    Options: Object.entries(evidence.options)
      .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
      .join(", "),
    "Plan hash": code(evidence.planHash),
    "Added by": [evidence.addedBy, ", ", time(evidence.addedAt)],
    "Changed by": evidence.editors.join(", "),
    "Versions made by": evidence.authors.join(", "),
    "Approved by": evidence.approvals.map(({ user }) => user).join(", ") || "Nobody",
    "Rejected by": rejection && `${rejection.user}: ${rejection.comment}`,
    Emergency: emergency && [
      "Released without approval by ",
      emergency.user,
      ", ",
      time(emergency.at),
      `: ${emergency.reason}`,
    ],
    "Skipped gates": evidence.skippedGates.join(", "),
    Review: review
      ? [
          review.accepted ? "Accepted" : "Not accepted",
          ` by ${review.user}, `,
          time(review.at),
          `: ${review.comment}`,
        ]
      : emergency && "None yet",
    "Run by": submittedBy,
    Started: time(evidence.startedAt),
    Ended: time(evidence.endedAt),
    Failure: evidence.failure,
    "Undone by": undoneBy && [undoneBy, ", ", time(evidence.undoneAt)],
  };
  const rows = Object.entries(all).map(
    ([name, value]) => value && markup`<tr><th scope="row">${name}</th><td>${value}</td></tr>\n`,
  );
  return markup`<table>${rows}</table>`;
}

function describeChange({ change, overwritesDrift }: Evidence["changes"][number]): string {
  if (!overwritesDrift) return change;
  return change === "unchanged" ? "put back" : `${change}, over drift`;
}

function linesOf(diff: string, type: string): Content {
  const lines = diff.slice(0, -1).split("\n");
  const paint = paintText(
    objectType(type),
    lines.map((text) => (/^[ +-]/.test(text) ? text.slice(1) : "")),
  );
  return lines.map((text, at) => {
    if (!/^[ +-]/.test(text)) return `${text}\n`;
    const code = paint(at + 1).map((piece) =>
      piece.style === "plain" ? piece.text : markup`<span class="${piece.style}">${piece.text}</span>`,
    );
    return text[0] === "+"
      ? markup`<ins>+${code}</ins>`
      : text[0] === "-"
        ? markup`<del>-${code}</del>`
        : [" ", code, "\n"];
  });
}

const findingColumns: Columns<Evidence["findings"][number]> = {
  Severity: ({ severity, waiver }) => (waiver ? `${severity}, waived` : severity),
  Code: (finding) => finding.code,
  Object: ({ object, line }) => [object, line !== null && `, line ${line}`],
  Finding: ({ message }) => message,
};

const waiverColumns: Columns<Evidence["findings"][number]> = {
  Code: (finding) => finding.code,
  Object: ({ object }) => object,
  "Waived by": ({ waiver }) => waiver?.user,
  Reason: ({ waiver }) => waiver?.reason,
};

const objectColumns: Columns<Evidence["changes"][number]> = {
  Object: (entry) => entry.name,
  Type: ({ type }) => type,
  Change: describeChange,
  Version: ({ version, replaces }) => [
    replaces !== null && replaces !== version && `${replaces} → `,
    version ?? "new",
  ],
  "Made by": ({ origin }) => origin,
  "SHA-256": ({ hash, replacedHash, loadable }) =>
    code(
      [
        hash,
        loadable && loadable !== hash && `loadable ${loadable}`,
        replacedHash && replacedHash !== hash && `was ${replacedHash}`,
      ]
        .filter(Boolean)
        .join("\n"),
    ),
};

const NOT_SHOWN = "Not shown, since ";

/** What some findings or changes add to the long sections of the page. `between` sets a text off from an earlier one. */
export function* evidenceParts({
  findings = [],
  changes = [],
}: Partial<Evidence>): Generator<[section: string, text: string, between?: string]> {
  const waived = findings.filter(({ waiver }) => waiver);
  if (findings.length > 0) yield ["Findings", rowsOf(findings, findingColumns).text];
  if (waived.length > 0) yield ["Waivers", rowsOf(waived, waiverColumns).text];
  if (changes.length > 0) yield ["Objects", rowsOf(changes, objectColumns).text];
  for (const entry of changes) {
    const { name, type, path, diff, noDiff } = entry;
    if (noDiff) yield [NOT_SHOWN + noDiff, markup`${name}`.text, ", "];
    if (diff)
      yield [
        "Diff",
        markup`<h3>${path}, ${describeChange(entry)}</h3><pre>${linesOf(diff, type)}</pre>\n`.text,
      ];
  }
}

/** One file that needs nothing else, to print or to keep. */
export function evidencePage(evidence: Evidence): string {
  const texts = new Map<string, string>();
  for (const [section, text, between = ""] of evidenceParts(evidence))
    texts.set(section, texts.has(section) ? texts.get(section) + between + text : text);
  return evidenceFrame(evidence, [...texts.keys()])
    .map((piece) => (typeof piece === "string" ? piece : texts.get(piece.section)))
    .join("");
}

/** The page around its long sections. `filled` names those that `evidenceParts` has given anything for. */
export function evidenceFrame(evidence: Evidence, filled: string[]): (string | { section: string })[] {
  const { name, faults, trail, commits } = evidence;
  // `markup` lets no NUL of a text through, so that can mark the places.
  const placeOf = (section: string): Markup | false =>
    filled.includes(section) && new Markup(`\0${section}\0`);
  const causes = filled.filter((section) => section.startsWith(NOT_SHOWN));
  const diffs =
    causes.length > 0 || filled.includes("Diff")
      ? [causes.map((cause) => markup`<p>${cause}: ${placeOf(cause)}.</p>`), placeOf("Diff")]
      : markup`<p>No source changes.</p>`;
  const check =
    faults.length > 0
      ? markup`<p class="check bad">${faults.join(" ")} Have an administrator run Verify.</p>`
      : markup`<p class="check">The stored plan has the hash that the audit trail records, and each of the event's ${counted(trail.length, "audit record")} follows from the record before it.</p>`;
  const sections = [
    table("Approvals", evidence.approvals, {
      User: ({ user }) => user,
      Time: ({ at }) => time(at),
      Comment: ({ comment }) => comment,
      "Plan hash": ({ planHash }) => code(planHash),
    }),
    evidence.gates.length > 0 &&
      table("Gates, when it started", evidence.gates, {
        Gate: (gate) => gate.name,
        State: ({ state }) => (state === "passed" ? state : `${state}, and skipped as an emergency`),
        Results: ({ results }) => results.join(", "),
      }),
    evidence.results.length > 0 &&
      table("Results", evidence.results, {
        "No.": ({ number }) => number,
        Gate: ({ gate }) => gate,
        Outcome: ({ outcome }) => outcome,
        Time: ({ at }) => time(at),
        "Reported for": ({ event }) => event,
        Source: (result) => [describeResult(result), result.output && markup`<pre>${result.output}</pre>`],
      }),
    tableAround("Findings", findingColumns, placeOf("Findings")),
    tableAround("Waivers", waiverColumns, placeOf("Waivers")),
    tableAround("Objects", objectColumns, placeOf("Objects")),
    commits.length > 0 &&
      table("Commits", commits, {
        For: ({ purpose }) => purpose,
        Location: ({ location }) => location,
        Commit: ({ commit }) => code(commit),
      }),
    table("Audit records", trail, {
      "No.": ({ number }) => number,
      Time: ({ at }) => time(at),
      User: ({ user, way }) => `${user} (${way})`,
      Action: ({ action, remark }) => (remark ? `${action}: ${remark}` : action),
      Hash: ({ hash }) => code(hash),
    }),
  ];
  const page = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="${EVIDENCE_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Evidence for ${name} · Paceline</title>
<style>${style}</style>
</head>
<body><main>
<h1>Evidence for ${name}</h1>
<p>Made by Paceline for ${evidence.madeBy}, ${time(evidence.madeAt)}. All times are UTC.</p>
${check}
${facts(evidence)}
${sections}
<h2>Diff</h2>
${diffs}
</main></body>
</html>
`;
  return page.text.split("\0").map((text, at) => (at % 2 === 0 ? text : { section: text }));
}
