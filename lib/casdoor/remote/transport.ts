import type { z } from "zod";
import { isRefusal, Refusal } from "@/lib/refusal";
import { addressAt, type CasdoorSettings } from "./settings";

export interface Call {
  query?: Record<string, string>;
  json?: object;
  form?: Record<string, string>;
  cookie?: string;
}

export interface Reply {
  body: unknown;
  /** The Cookie header for the next step. */
  cookie: string;
}

const TIMEOUT_MS = 5_000;
const MAX_BYTES = 1024 * 1024;

export function badReply(problem: string): Refusal {
  return new Refusal("iam.bad_reply", { message: `The identity server ${problem}. Ask an admin to check it.` });
}

export function parseReply<T>(schema: z.ZodType<T>, body: unknown): T {
  const parsed = schema.safeParse(body);
  if (!parsed.success) throw badReply("gave an answer that Gatehouse does not understand");
  return parsed.data;
}

/** Anyone at the sign-in page reads these, so they leave out the IAM's internal address. */
function explain(error: unknown): unknown {
  if (!isRefusal(error)) return error;
  if (error.code === "outbound.timeout") return new Refusal("iam.timeout");
  if (error.code === "outbound.too_large") return badReply("gave an answer that is too large");
  if (error.code === "outbound.redirected") return badReply("answered with a redirect, so IAM_URL may be wrong");
  if (error.code !== "outbound.blocked") return new Refusal("iam.unreachable");
  const message = "The identity server's address is not public. Ask an admin to add it to GATEHOUSE_OUTBOUND_ALLOW.";
  return new Refusal("iam.unreachable", { message });
}

function keepCookies(sent: string | undefined, response: Response): string {
  const received = response.headers.getSetCookie().map((header) => header.replace(/;.*/, ""));
  const pairs = [...(sent ? sent.split("; ") : []), ...received];
  return [...new Map(pairs.map((pair) => [pair.split("=")[0], pair])).values()].join("; ");
}

/** One request, a POST when it has a body. Any JSON is returned, since errors come with every status. */
export async function send(settings: CasdoorSettings, path: string, call: Call = {}): Promise<Reply> {
  const { query, json, form, cookie } = call;
  const response = await settings
    .fetch(addressAt(settings.url, path, query), {
      method: json || form ? "POST" : "GET",
      body: json ? JSON.stringify(json) : form && new URLSearchParams(form),
      headers: {
        accept: "application/json",
        // Casdoor's errors have no codes, so they are recognized by their English words.
        "accept-language": "en",
        ...(json && { "content-type": "application/json" }),
        ...(cookie && { cookie }),
        ...(settings.visitorIp && { "x-forwarded-for": settings.visitorIp }),
      },
      timeoutMs: settings.timeoutMs ?? TIMEOUT_MS,
      maxBytes: MAX_BYTES,
    })
    .catch((error: unknown) => {
      throw explain(error);
    });
  if (response.status >= 500) {
    const message = `The identity server is not working (HTTP ${response.status}). Try again in a moment.`;
    throw new Refusal("iam.unreachable", { message });
  }
  const body: unknown = await response.json().catch(() => {
    throw badReply(`answered with a web page or other text instead of JSON (HTTP ${response.status})`);
  });
  return { body, cookie: keepCookies(cookie, response) };
}
