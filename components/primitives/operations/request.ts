import { withInput } from "@/components/primitives/site/addresses";
import type { InputOf, OutputOf, ReadName } from "@/lib/assembly/operations/registry";
import type { Failure, Result } from "@/lib/web/gateway";

export const noAnswer: Failure = {
  ok: false,
  kind: "unavailable",
  code: "server-unreachable",
  message: "Paceline did not answer. What you typed is still here: check the connection, and try again.",
};

/** Asks a route under /api from the browser. Problem details and a lost connection become a failure. */
export async function request<Data>(address: string, init?: RequestInit): Promise<Result<Data>> {
  try {
    const response = await fetch(address, init);
    const body = await response.json();
    if (response.ok) return { ok: true, data: body };
    const { title, code, detail, field, facts } = body;
    return { ok: false, kind: title, code, message: detail, field, facts };
  } catch {
    return noAnswer;
  }
}

/** Servers and proxies refuse an address of more than about 8 KB. */
const LONGEST_ADDRESS = 4000;

/** One read from the browser, outside rendering. Components use `useRead`. */
export function requestRead<Name extends ReadName>(
  name: Name,
  input: InputOf<Name>,
): Promise<Result<OutputOf<Name>>> {
  const path = `/api/v1/${name.replace(".", "/")}`;
  const address = withInput(path, input as object);
  if (address.length <= LONGEST_ADDRESS) return request(address);
  return request(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(input),
  });
}
