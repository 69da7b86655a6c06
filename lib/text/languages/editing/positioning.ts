import { type Command, type Context, type Effect, markedLine, type MarkName, startOf } from "./command";

function goTo({ rows }: Context, wanted: number): Effect {
  const line = Math.max(1, Math.min(wanted, rows.length));
  return { top: line, cursor: startOf(line) };
}

/** Steps count from the cursor, unless it has been scrolled out of view. */
function move(context: Context, sign: string | undefined, lines: number): Effect {
  const { line, top, pageLines } = context;
  const from = line >= top && line < top + pageLines ? line : top;
  return goTo(context, from + (sign === "-" ? -lines : lines));
}

/** In a Natural source that carries line numbers, four digits mean the line that has them. */
function numbered({ rows, dialect }: Context, digits: string): number {
  return rows.findIndex(({ text }) => dialect.lineNumber?.(text) === digits) + 1 || Number(digits);
}

export const positioning: Command[] = [
  [/^([+-])P?$/i, (context, sign) => move(context, sign, context.pageLines)],
  [/^([+-])H$/i, (context, sign) => move(context, sign, Math.ceil(context.pageLines / 2))],
  [/^([+-])(\d+)$/, (context, sign, lines) => move(context, sign, Number(lines))],
  [/^(?:T|TOP|--)$/i, (context) => goTo(context, 1)],
  [
    /^(?:B|BOTTOM|\+\+)$/i,
    ({ rows, pageLines }) => ({
      top: Math.max(1, rows.length - pageLines + 2),
      cursor: startOf(rows.length),
    }),
  ],
  [/^(\d+)$/, (context, digits = "") => goTo(context, numbered(context, digits))],
  [/^([XY])$/i, (context, name = "") => goTo(context, markedLine(context, name.toUpperCase() as MarkName))],
  [/^POINT$/i, (context) => goTo(context, markedLine(context, "N"))],
] satisfies Command[];
