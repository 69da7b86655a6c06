/** Why something was not done. Adapters map this to an exit status or an HTTP status. */
export type RefusalKind =
  "invalid" | "unauthenticated" | "forbidden" | "not-found" | "conflict" | "unavailable";

/**
 * An expected "no", as opposed to a fault in Paceline. Its message is for the user, and says what was
 * refused, why, and what to do next.
 */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly kind: RefusalKind,
    message: string,
    /** The input field that a form should mark. */
    readonly field?: string,
  ) {
    super(message);
  }
}

/** "A, B, C and 4 more", so that a message about a large event stays readable. */
export function listSome(items: readonly string[], most = 10): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** Rules answer with their refusal, so that a page can ask them without acting. This acts on the answer. */
export function refuseIf(fault: Refusal | undefined): void {
  if (fault) throw fault;
}
