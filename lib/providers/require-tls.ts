import ipaddr from "ipaddr.js";
import { Refusal } from "@/lib/refusal";

function isLoopback(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  return host === "localhost" || (ipaddr.isValid(host) && ipaddr.process(host).range() === "loopback");
}

/** Auth.js does not check an ID token's signature, so TLS is all that shows an answer to be the provider's. */
export function requireTls(address: string | URL, field?: string): void {
  const url = URL.parse(String(address));
  if (url?.protocol !== "http:" || isLoopback(url.hostname)) return;
  const message = `The provider's address at ${url.host} must use https. Plain http is accepted on loopback only.`;
  throw new Refusal("provider.needs_https", { message, field });
}
