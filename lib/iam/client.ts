import { createCasdoorClient, type CasdoorClient } from "@/lib/casdoor/remote/client";
import type { IamConfig } from "@/lib/config";
import type { Context } from "@/lib/context";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { Refusal } from "@/lib/refusal";
import type { Asker } from "./iam";

/** The remote IAM, on one visitor's behalf. Its people are mirrored into `built-in`, and get into no other organization. */
export function clientFor(ctx: Context, iam: IamConfig, { portal, ip }: Asker): CasdoorClient {
  if (portal.organization.name !== BUILT_IN_ORGANIZATION) throw new Refusal("iam.built_in_only");
  if (!portal.application.allowSignIn) throw new Refusal("sign_in.closed");
  const redirectUri = `${ctx.config.url}/callback`;
  return createCasdoorClient({ ...iam, redirectUri, fetch: ctx.iamOutbound.fetch, visitorIp: ip });
}
