/** A name or a comment must not be able to steer the terminal. */
export function plain(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
}

export function tell(message: string): void {
  console.error(plain(message));
}
