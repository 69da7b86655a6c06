import { Temporal } from "temporal-polyfill";
import * as z from "zod";
import { Refusal } from "@/lib/text/refusal";

export function serverTimeZone(): string {
  return Temporal.Now.timeZoneId();
}

export const timeZone = z
  .string()
  .max(64)
  .transform((given, context) => {
    try {
      return Temporal.Now.zonedDateTimeISO(given.trim()).timeZoneId;
    } catch {
      context.addIssue(`"${given}" is not a time zone. Name one such as Europe/Berlin or UTC`);
      return z.NEVER;
    }
  });

/** A day and a clock time, as in 2027-03-06 02:30. With Z or an offset, it is exact whatever the zone. */
export const clockTime = z.string().max(40);

const CLOCK_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::[0-5]\d(?:\.\d{1,3})?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** Where the clocks change, a time may be skipped or come twice. Neither is guessed at. */
export function momentIn(zone: string, given: string, field: string): Date {
  const refuse = (why: string): Refusal => new Refusal("invalid", "bad-time", `"${given}" ${why}.`, field);
  const [, day, time = "00:00", offset] = CLOCK_TIME.exec(given.trim()) ?? [];
  let clock: Temporal.PlainDateTime;
  try {
    if (offset) return new Date(Temporal.Instant.from(`${day}T${time}${offset}`).epochMilliseconds);
    clock = Temporal.PlainDateTime.from(`${day}T${time}`);
  } catch {
    throw refuse("is not a time. Write it as 2027-03-06 02:30");
  }
  const earlier = clock.toZonedDateTime(zone, { disambiguation: "earlier" });
  const later = clock.toZonedDateTime(zone, { disambiguation: "later" });
  if (earlier.equals(later)) return new Date(earlier.epochMilliseconds);
  throw earlier.toPlainDateTime().equals(clock)
    ? refuse(`comes twice in ${zone}, as the clocks go back. Add ${earlier.offset} or ${later.offset} to it`)
    : refuse(`does not exist in ${zone}, as the clocks go forward. Choose another time`);
}

export function inZone(at: Date | string, zone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(new Date(at).getTime()).toZonedDateTimeISO(zone);
}

/** "2027-03-06 02:30 Europe/Berlin" */
export function describeMoment(at: Date | string, zone: string): string {
  const clock = inZone(at, zone).toPlainDateTime();
  return `${clock.toString({ smallestUnit: clock.second ? "second" : "minute" }).replace("T", " ")} ${zone}`;
}
