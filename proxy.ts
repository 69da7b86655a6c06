import { type NextRequest, NextResponse } from "next/server";
import { ADDRESS_HEADER } from "@/components/primitives/site/addresses";

/** Next.js finds the nonce in the request's copy of this, and puts it on each of its scripts. */
function contentSecurityPolicy(): string {
  const nonce = Buffer.from(crypto.getRandomValues(new Uint8Array(18))).toString("base64");
  const forDebugging = process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : "";
  return [
    "default-src 'self'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'${forDebugging}`,
    "worker-src 'self'",
    // Monaco writes style elements and attributes, and takes no nonce.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    // No other site may show an Approve button in a frame of its own.
    "frame-ancestors 'none'",
  ].join("; ");
}

export function proxy({ method, headers, nextUrl }: NextRequest): NextResponse {
  // Next.js compares an action's Origin with the host. This is the browser's own word, which also knows the scheme.
  if (!["GET", "HEAD"].includes(method) && (headers.get("sec-fetch-site") ?? "same-origin") !== "same-origin")
    return new NextResponse("A page of another site cannot act with your sign-in.", { status: 403 });

  const policy = contentSecurityPolicy();
  const passed = new Headers(headers);
  passed.set("content-security-policy", policy);
  // A server component cannot see the page's address, and signing in has to lead back to it.
  passed.set(ADDRESS_HEADER, nextUrl.pathname + nextUrl.search);
  return NextResponse.next({
    request: { headers: passed },
    headers: {
      "content-security-policy": policy,
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
      ...(headers.get("x-forwarded-proto") === "https" && {
        "strict-transport-security": "max-age=31536000",
      }),
    },
  });
}

// Next.js buffers the body of whatever passes through here, which would cut an upload short.
export const config = { matcher: "/((?!api/|_next/).*)" };
