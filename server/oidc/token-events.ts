import type { KoaContextWithOIDC } from "oidc-provider";
import { applicationActor } from "@/lib/applications/clients";
import type { Context } from "@/lib/context";
import { exchangeOf } from "./exchange";

/** Notes that the token endpoint has said yes, where a webhook wants to know. The tokens themselves stay out. */
export function noteTokenGrant(ctx: Context, koa: KoaContextWithOIDC): void {
  const { client, grant, params, ip } = exchangeOf(koa);
  const { id, orgId, name, clientId } = client.application;
  if (!ctx.optInEvents.wanted("token-grant", orgId)) return;
  const { scope = "" } = koa.body as { scope?: string };
  ctx.optInEvents.note(applicationActor(client.application, ip), "token-grant", {
    object: { id, orgId, name },
    userId: grant?.user.id,
    after: { clientId, grantType: params.get("grant_type"), scope },
  });
}
