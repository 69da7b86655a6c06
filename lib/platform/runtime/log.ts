import { describeError } from "./system-error";

type Fields = Record<string, string | number | undefined>;

const HIDDEN = "[hidden]";
/** Tokens, passwords in addresses, one-time links, and the values that the database driver quotes with a failed query. */
const SECRET_FORMS =
  /paceline_[0-9a-f]{16,}|(?<=:\/\/[^\s:/@]*:)[^\s/]+(?=@)|(?<=\b(?:token|password|secret)=)[^\s&"']+|(?<=\b(?:Bearer|Basic) )[\w.~+/=-]{16,}|(?<=\nparams: )[^]*?(?=\n {4}at |$)/gi;

let settings: { json: boolean; secrets: string[] } = { json: false, secrets: [] };

export function configureLog(given: typeof settings): void {
  // The longest first, since one may hold another.
  settings = { ...given, secrets: given.secrets.toSorted((a, b) => b.length - a.length) };
}

export function withoutSecrets(text: string): string {
  return settings.secrets
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
    .replace(SECRET_FORMS, HIDDEN);
}

/** Only the stacks, since an error's other fields may hold a request or a row. */
function stackOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return [error.stack, stackOf(error.cause)].filter(Boolean).join("\nCaused by ");
}

/** A line for the operator, on standard error. PACELINE_DEBUG adds the stack. */
export function log(message: string, error?: unknown, fields: Fields = {}): void {
  const cause = error === undefined ? undefined : describeError(error);
  const stack = process.env.PACELINE_DEBUG ? stackOf(error) : undefined;
  if (settings.json) {
    const line = {
      time: new Date().toISOString(),
      level: cause === undefined ? "info" : "error",
      message,
      error: cause,
      stack,
      ...fields,
    };
    console.error(
      JSON.stringify(line, (_key, value) => (typeof value === "string" ? withoutSecrets(value) : value)),
    );
    return;
  }
  const told = Object.entries(fields).map(([name, value]) => ` ${name}=${value}`);
  console.error(
    withoutSecrets(
      `${message}${cause === undefined ? "" : `: ${cause}`}${told.join("")}${stack ? `\n${stack}` : ""}`,
    ),
  );
}
