/** Why something was not done. Adapters map this to an exit status or an HTTP status. */
export type RefusalKind =
  "invalid" | "unauthenticated" | "forbidden" | "not-found" | "conflict" | "unavailable";

/** What a refusal is about, for code that must know: `{ event: "FIX-1" }`, or the `line` of a deck. */
export type RefusalFacts = Record<string, string | number | undefined>;

/** A refusal as plain data: to a thread's caller, over HTTP, or into a table. */
export interface RefusalData {
  kind: RefusalKind;
  code: string;
  message: string;
  field?: string;
  facts?: RefusalFacts;
}

/**
 * An expected "no", as opposed to a fault in Paceline. Its message is for the user, and says what was refused, why, and
 * what to do next. It names no flag and no button: an adapter adds those, by the code and the facts.
 */
export class Refusal extends Error implements RefusalData {
  override readonly name = "Refusal";
  facts?: RefusalFacts;

  constructor(
    readonly kind: RefusalKind,
    /** The cause, such as "no-event". Programs and tests decide by it, so a released code never changes. */
    readonly code: string,
    message: string,
    /** The input field that a form should mark. */
    readonly field?: string,
  ) {
    super(message);
  }

  static from({ kind, code, message, field, facts }: RefusalData): Refusal {
    return new Refusal(kind, code, message, field).about(facts);
  }

  about(facts: RefusalFacts | undefined): this {
    if (facts) this.facts = { ...this.facts, ...facts };
    return this;
  }

  /** The same refusal in other words, or about another field. */
  reworded(message: string, field?: string): Refusal {
    return Refusal.from({ ...this.toJSON(), message, field });
  }

  toJSON(): RefusalData {
    const { kind, code, message, field, facts } = this;
    return { kind, code, message, field, facts };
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
