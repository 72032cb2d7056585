import { applicationActor } from "@/lib/applications/clients";
import type { Context } from "@/lib/context";
import { membershipsOf } from "@/lib/groups/memberships";
import { verifyAccessToken } from "@/lib/oauth/access-tokens";
import { findGrant, type LiveGrant } from "@/lib/oauth/grants";
import { decide } from "@/lib/policies/decide";
import { Refusal } from "@/lib/refusal";
import { cookieName, openFor, type Cookies } from "./cookies";
import { readingsOf } from "./paths";
import { checkSite, type Site } from "./site";

/** The request that a proxy asks about. */
export interface ForwardedRequest {
  method: string;
  /** The path and query, not yet decoded. */
  target: string;
  bearer: string | undefined;
  cookies: Cookies;
  ip: string;
}

export interface Visitor {
  /** `org/name` */
  subject: string;
  user: LiveGrant["user"];
  roles: string[];
}

async function grantOfToken(ctx: Context, site: Site, jwt: string): Promise<LiveGrant> {
  const token = await verifyAccessToken(ctx, jwt);
  if (!token) throw new Refusal("auth.invalid");
  if (!token.grant || token.application.id !== site.application.id) throw new Refusal("forward.wrong_token");
  return token.grant;
}

async function grantOfCookie(ctx: Context, site: Site, cookies: Cookies): Promise<LiveGrant> {
  const grantId = openFor(ctx, site, "pass", cookies[cookieName(site, "pass")]);
  const grant = grantId && (await findGrant(ctx, grantId));
  if (!grant) throw new Refusal("forward.sign_in");
  checkSite(ctx, site);
  return grant;
}

/** Who is calling, if the organization's permissions allow them this request. Anything else is a refusal. */
export async function admit(ctx: Context, site: Site, request: ForwardedRequest): Promise<Visitor> {
  const { method, target, bearer, cookies, ip } = request;
  const paths = readingsOf(target);
  const { user } = await (bearer ? grantOfToken(ctx, site, bearer) : grantOfCookie(ctx, site, cookies));
  const subject = `${site.orgName}/${user.name}`;

  const asker = applicationActor(site.application, ip);
  const query = { selector: { kind: "all", orgName: site.orgName } } as const;
  for (const path of paths) {
    const { answers } = await decide(ctx, asker, query, [subject, path, method]);
    if (answers.includes(true)) continue;
    throw new Refusal("access.denied", { message: `${subject} may not ${method} ${path}. Ask an admin for access.` });
  }
  return { subject, user, roles: (await membershipsOf(ctx, user)).roles };
}
