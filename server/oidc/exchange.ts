import type { IncomingMessage } from "node:http";
import type { KoaContextWithOIDC } from "oidc-provider";
import type { Client } from "@/lib/applications/clients";
import type { LiveGrant } from "@/lib/oauth/grants";
import type { SignedIn } from "@/lib/sessions/find-session";
import type { Step } from "./steps";

/** What we know of one request to the provider. */
export interface Exchange {
  /** The client that the request names. It has not proven itself yet. */
  client: Client;
  /** The parameters as they were sent, before the provider has filtered them. */
  params: URLSearchParams;
  ip: string;
  signedIn?: SignedIn;
  /** The grant behind a code or refresh token, once the provider has looked it up. */
  grant?: LiveGrant;
  /** What an authorization needs before it can have its code. */
  step?: Step;
}

export type ProviderRequest = IncomingMessage & { exchange: Exchange };

export function exchangeOf(koa: Pick<KoaContextWithOIDC, "req"> | undefined): Exchange {
  if (!koa) throw new Error("The provider was used outside a request");
  return (koa.req as ProviderRequest).exchange;
}
