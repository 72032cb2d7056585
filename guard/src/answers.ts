import type { Refusal } from "./refusal.js";

export interface AnswerOptions {
  /** Where a browser goes to sign in. An address gets the page's path and query as `returnTo`. */
  signIn?: string | ((request: Request) => string | URL);
  /** Replaces the answer to a refusal. Return nothing to keep the usual one. */
  answer?: (refusal: Refusal, request: Request) => Response | undefined | Promise<Response | undefined>;
}

function isNavigation({ method, headers }: Request): boolean {
  const wantsPage = headers.get("accept")?.includes("text/html") ?? false;
  return method === "GET" && wantsPage && !headers.has("authorization");
}

function withReturnTo(signIn: string, request: Request): string {
  const { pathname, search } = new URL(request.url);
  // To a browser, two leading slashes would name another host.
  const query = new URLSearchParams({ returnTo: pathname.replace(/^\/+/, "/") + search });
  return `${signIn}${signIn.includes("?") ? "&" : "?"}${query.toString()}`;
}

export async function answerTo(refusal: Refusal, request: Request, options: AnswerOptions): Promise<Response> {
  const replaced = await options.answer?.(refusal, request);
  if (replaced) return replaced;

  const { status, code, message } = refusal;
  const { signIn } = options;
  const headers = new Headers({ "cache-control": "no-store" });
  if (status === 401 && signIn && isNavigation(request)) {
    headers.set("location", typeof signIn === "string" ? withReturnTo(signIn, request) : String(signIn(request)));
    return new Response(null, { status: 302, headers });
  }
  if (status === 401) {
    headers.set("www-authenticate", code === "token.missing" ? "Bearer" : 'Bearer error="invalid_token"');
  }
  return Response.json({ code, message }, { status, headers });
}
