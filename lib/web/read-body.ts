import type { ReadableStream } from "node:stream/web";
import { Refusal } from "@/lib/text/refusal";
import { HttpRefusal } from "./answers";

export const LARGEST_BODY = 32 * 2 ** 20;
const DEEPEST = 32;

export function mediaTypeOf({ headers }: Request): string | undefined {
  return headers.get("content-type")?.split(";")[0]?.trim().toLowerCase();
}

/** The body as it comes in. One that says it is too large is refused before any of it is read. */
export async function* limitedBody(
  request: Request,
  most: number,
  tooLarge: string,
): AsyncGenerator<Uint8Array> {
  if (Number(request.headers.get("content-length")) > most) throw new HttpRefusal(413, tooLarge);
  let size = 0;
  // Cancelling the stream would close the connection, and the caller would never hear why.
  const body = request.body as unknown as ReadableStream<Uint8Array> | null;
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    if ((size += chunk.length) > most) throw new HttpRefusal(413, tooLarge);
    yield chunk;
  }
}

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth > DEEPEST || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

/** No form on another site can send this content type. An empty body is an empty object. */
export async function readJsonBody(request: Request): Promise<object> {
  if (mediaTypeOf(request) !== "application/json")
    throw new HttpRefusal(415, 'Send the input as a JSON object, with "Content-Type: application/json".');
  const chunks: Uint8Array[] = [];
  const tooLarge = `A JSON body may have ${LARGEST_BODY / 2 ** 20} MB at most. Send it in parts; files go to /api/v1/uploads.`;
  for await (const chunk of limitedBody(request, LARGEST_BODY, tooLarge)) chunks.push(chunk);
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(Buffer.concat(chunks)).trim() || "{}");
  } catch (error) {
    // The parser's message quotes the body, which may hold a password.
    const place = / at position \d+/.exec(String(error))?.[0] ?? "";
    const cause =
      error instanceof SyntaxError
        ? `is not JSON${place}. Check its quotes and commas`
        : "is not UTF-8. Save it as that";
    throw new Refusal("invalid", "bad-body", `The body ${cause}.`);
  }
  if (typeof body !== "object" || body === null || Array.isArray(body))
    throw new Refusal("invalid", "bad-body", "The body must be a JSON object, with a member for each field.");
  if (isTooDeep(body))
    throw new Refusal("invalid", "nested-too-deep", `The body may be nested ${DEEPEST} levels deep at most.`);
  return body;
}
