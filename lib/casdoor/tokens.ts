import type { Context } from "@/lib/context";
import { getGrant, listGrants, revokeGrant, type GrantView } from "@/lib/oauth/manage-grants";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { ADMIN_OWNER, MASK, timeText, type ObjectKind } from "./shapes";

function present(ctx: Context, grant: GrantView): object {
  return {
    owner: ADMIN_OWNER,
    name: grant.id,
    createdTime: timeText(grant.createdAt),
    application: grant.application,
    organization: grant.organization,
    user: grant.user,
    code: MASK,
    accessToken: MASK,
    refreshToken: MASK,
    expiresIn: Math.ceil((grant.expiresAt.getTime() - ctx.now().getTime()) / 1000),
    scope: grant.scopes.join(" "),
    tokenType: "Bearer",
  };
}

/** Casdoor's token is our grant: one authorization, however often it is refreshed. */
export const tokenKind: Pick<ObjectKind<object>, "noun" | "list" | "get" | "remove"> = {
  noun: "token",
  async list(ctx, actor, _owner, query, { organization }) {
    const orgId = organization ? (await getOrganizationByName(ctx, actor, organization)).id : null;
    const page = await listGrants(ctx, actor, orgId, query);
    return { ...page, rows: page.rows.map((grant) => present(ctx, grant)) };
  },
  get: async (ctx, actor, { name }) => present(ctx, await getGrant(ctx, actor, name)),
  remove: (ctx, actor, { name }) => revokeGrant(ctx, actor, name),
};
