import type { Claims } from "@/lib/providers/claims";
import { Refusal } from "@/lib/refusal";

const JSON_STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** A JSON object, with long integers kept as text: rounding would give two people the same account id. */
function parseObject(text: string): Claims | undefined {
  try {
    // Once the text is known to be JSON, the pattern reads it in one pass.
    const value: unknown = JSON.parse(text);
    if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
    const exact = text.replace(JSON_STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token));
    return JSON.parse(exact) as Claims;
  } catch {
    return undefined;
  }
}

/** The provider's own words for an OAuth error, kept short. */
export function providerError(what: string, error: unknown, description: unknown): Refusal {
  const words = [error, description].filter((part) => typeof part === "string" && part).join(": ");
  const message = `${what} (${words.slice(0, 200)}). Try again; if it keeps happening, tell an admin.`;
  return new Refusal("sso.provider_error", { message });
}

/** The token endpoint's reply as the standard has it. Some providers form-encode it, or send errors with a 200. */
export async function readTokens(reply: Response): Promise<Claims> {
  const text = await reply.text();
  const tokens = parseObject(text) ?? Object.fromEntries(new URLSearchParams(text.trim()));
  if (tokens.error) throw providerError("The provider refused the sign-in", tokens.error, tokens.error_description);
  if (!reply.ok || !tokens.access_token) throw providerError("The provider sent no token", `HTTP ${reply.status}`, "");
  // Nothing else is used, so nothing else can be malformed.
  return { access_token: tokens.access_token, token_type: "bearer", id_token: tokens.id_token };
}

export async function readClaims(reply: Response): Promise<Claims> {
  const claims = reply.ok ? parseObject(await reply.text()) : undefined;
  if (claims) return claims;
  throw providerError("The provider sent no profile", `HTTP ${reply.status}`, reply.ok && "not a JSON object");
}
