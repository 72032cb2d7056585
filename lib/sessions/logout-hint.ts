import { and, eq } from "drizzle-orm";
import { compactVerify, decodeJwt, decodeProtectedHeader } from "jose";
import { z } from "zod";
import { sessions, users, type Application } from "@/db/schema";
import type { Context } from "@/lib/context";
import { readAccessToken } from "@/lib/oauth/access-tokens";
import { findGrant } from "@/lib/oauth/grants";
import { sidOf } from "@/lib/oauth/sid";
import { id } from "@/lib/schemas";
import type { Leaver } from "./sign-out";

/** What a genuine `id_token_hint` stands for. */
export interface Hint {
  application: Application;
  /** Absent when the session has ended already. */
  leaver?: Leaver;
}

const idToken = z.object({
  // Rules out logout tokens, which the same keys sign.
  typ: z.literal("JWT").optional(),
  kid: id,
  iss: z.string(),
  aud: z.union([id, z.tuple([id]).transform(([only]) => only)]),
  sub: id,
  sid: id,
});

function decodeUnverified(jwt: string): z.infer<typeof idToken> | undefined {
  try {
    const { typ, kid } = decodeProtectedHeader(jwt);
    return idToken.parse({ ...decodeJwt(jwt), typ, kid });
  } catch {
    return undefined;
  }
}

/** An expired one counts, because people sign out long after their ID token was issued. */
async function readIdToken(
  ctx: Context,
  jwt: string,
): Promise<(z.infer<typeof idToken> & { orgId: string }) | undefined> {
  const claims = decodeUnverified(jwt);
  const verifier = claims?.iss === ctx.config.url && (await ctx.keyring.publicKey(claims.kid));
  if (!claims || !verifier) return undefined;
  return compactVerify(jwt, verifier.key, { algorithms: [verifier.alg] }).then(
    () => ({ ...claims, orgId: verifier.orgId }),
    () => undefined,
  );
}

export function leaverOf(orgName: string, user: Leaver["user"], sessionId: string, ip: string | null): Leaver {
  const { id, orgId, name } = user;
  const actor = { kind: "user", id, orgId, name: `${orgName}/${name}`, sessionId, ip, grants: [] } as const;
  return { actor, user, session: { id: sessionId } };
}

export async function readHint(ctx: Context, jwt: string, ip: string | null): Promise<Hint | undefined> {
  // Casdoor's ID token is its access token, so its clients send either.
  const access = await readAccessToken(ctx, jwt);
  if (access?.claims.gid) {
    const { application } = access;
    const grant = await findGrant(ctx, access.claims.gid);
    if (grant?.applicationId !== application.id) return { application };
    return { application, leaver: leaverOf(grant.organization.name, grant.user, grant.sessionId, ip) };
  }

  const claims = await readIdToken(ctx, jwt);
  const client = claims && (await ctx.clients.find(claims.aud));
  // A key speaks only for its own organization's applications and users.
  if (!claims || client?.application.orgId !== claims.orgId) return undefined;
  const open = await ctx.db
    .select({ sessionId: sessions.id, id: users.id, orgId: users.orgId, name: users.name })
    .from(sessions)
    .innerJoin(users, eq(users.id, sessions.userId))
    .where(and(eq(users.id, claims.sub), eq(users.orgId, claims.orgId)));
  const user = open.find(({ sessionId }) => sidOf(sessionId) === claims.sid);
  return { application: client.application, leaver: user && leaverOf(client.orgName, user, user.sessionId, ip) };
}
