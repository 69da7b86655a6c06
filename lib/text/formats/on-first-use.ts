/** A constant that is costly to make, and that many processes never need. `make` must give the same every time. */
export function onFirstUse<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
