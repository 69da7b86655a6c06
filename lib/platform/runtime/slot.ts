/** A place for something that a lower room needs and a higher one has. `lib/assembly/wiring/wire.ts` fills them all. */
export interface Slot<Value> {
  /** `load` runs when the value is first needed, so that a short command does not load what it never uses. */
  fill(load: () => Promise<Value>): void;
  get(): Promise<Value>;
}

export function slot<Value>(what: string): Slot<Value> {
  let loadIt: (() => Promise<Value>) | undefined;
  let value: Promise<Value> | undefined;
  return {
    fill(load) {
      loadIt = load;
    },
    get() {
      if (!loadIt) throw new Error(`Nothing has provided ${what}. Call wire() when the process starts.`);
      return (value ??= loadIt());
    },
  };
}
