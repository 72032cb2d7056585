import type { Outbound } from "@/lib/outbound/outbound";

export interface CasdoorSettings {
  /** Where this server reaches the IAM. Every call goes here, whatever the IAM says of itself. */
  url: string;
  /** The IAM's public address, which browsers open and its tokens name. By default, what its discovery says. */
  issuer?: string;
  organization: string;
  application: string;
  clientId: string;
  clientSecret: string;
  /** Registered with the IAM's application. A hand-over returns here. */
  redirectUri: string;
  fetch: Outbound["fetch"];
  /** Sent as X-Forwarded-For, so that the IAM can limit each visitor rather than the whole portal. */
  visitorIp?: string | null;
  /** For each call. */
  timeoutMs?: number;
}

export function addressAt(base: string, path: string, query: Record<string, string> = {}): string {
  const url = new URL(base.replace(/\/+$/, "") + path);
  url.search = new URLSearchParams(query).toString();
  return url.href;
}
