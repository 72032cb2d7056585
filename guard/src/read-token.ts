import { parse } from "cookie";
import { Refusal } from "./refusal.js";

const SAFE_METHODS = ["GET", "HEAD", "OPTIONS"];

function isCrossOrigin({ headers, url }: Request): boolean {
  const [site, origin] = [headers.get("sec-fetch-site"), headers.get("origin")];
  if (site) return site !== "same-origin" && site !== "none";
  if (!origin) return false;
  return !URL.canParse(origin) || new URL(origin).host !== (headers.get("host") ?? new URL(url).host);
}

/** The Bearer token, or else the named cookie's value. Nothing about it is verified yet. */
export function readToken(request: Request, cookie?: string): string {
  const bearer = /^Bearer +(.+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
  if (bearer) return bearer;

  const token = cookie && parse(request.headers.get("cookie") ?? "")[cookie];
  if (!token) throw new Refusal("token.missing");
  // A browser attaches cookies to forms that other sites post, too.
  if (!SAFE_METHODS.includes(request.method) && isCrossOrigin(request)) throw new Refusal("request.cross_origin");
  return token;
}
