import type { Words } from "./words";

// A date stays text, as much of "YYYY-MM-DD HH:II:SS" as was given, so that TODAY in a workplan moves on.

const SPECIAL = /^(?:TODAY(?:[+-]\d{1,4})?|YESTERDAY|MONTH|YEAR)$/;
const WRITTEN = /^\d{4}(?:-\d\d(?:-\d\d)?)?-?[*<>]$|^\d{4}(-?)\d\d\1\d\d$/;
const TIME = /^(?:[01]\d|2[0-3])(?::[0-5]\d){1,2}$/;

export interface Period {
  fromDate?: string;
  toDate?: string;
}

/** The period that a date stands for: a day, a minute, or a range such as 2026-03* or 2026>. */
export function readPeriod(words: Words): Period {
  const what = "a date as YYYY-MM-DD, or TODAY, YESTERDAY, MONTH or YEAR";
  const special = SPECIAL.test(words.peek());
  const written = words.take(what, special ? SPECIAL : WRITTEN);
  let date = written.replace(/-?[*<>]$/, "").replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (!special && !new Date(date).toJSON()?.startsWith(date))
    throw words.refusal(`${written} is not in the calendar.`, 1);
  if (!/[*<>]$/.test(written) && /^\d/.test(words.peek()))
    date += ` ${words.take("a time as HH:II or HH:II:SS", TIME)}`;
  if (written.endsWith(">")) return { fromDate: date };
  return written.endsWith("<") ? { toDate: date } : { fromDate: date, toDate: date };
}

/** In the server's own time zone. */
function stampOf(time: Date): string {
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace("T", " ");
}

function spelledOut(date: string, now: Date): string {
  return date.replace(/^([A-Z]+)([+-]\d+)?/, (_, word: string, days = "0") => {
    const day = new Date(now);
    day.setDate(
      word === "TODAY" ? day.getDate() + Number(days) : word === "YESTERDAY" ? day.getDate() - 1 : 1,
    );
    if (word === "YEAR") day.setMonth(0);
    return stampOf(day).slice(0, 10);
  });
}

export function isInPeriod({ fromDate = "", toDate = "" }: Period, time: Date, now: Date): boolean {
  const [stamp, until] = [stampOf(time), spelledOut(toDate, now)];
  return stamp >= spelledOut(fromDate, now) && stamp.slice(0, until.length) <= until;
}
