import { eq } from "drizzle-orm";
import * as client from "openid-client";
import { afterAll, describe, expect, test } from "vitest";
import { applicationProviders, organizations, providers, sessions, tokenGrants, users } from "@/db/schema";
import { resetPassword } from "@/lib/accounts/use-links";
import { beginAuthenticator } from "@/lib/factors/enrol";
import { signInMirrored } from "@/lib/iam/mirror";
import { signInWithProfile } from "@/lib/identities/sign-in-with-profile";
import { insertIdentity } from "@/lib/identities/store";
import { issueLink } from "@/lib/links/links";
import { signInWithCode, signInWithLink } from "@/lib/mailed-sign-in/sign-in";
import { answerDevice } from "@/lib/oauth/devices";
import { mapClaims } from "@/lib/providers/claims";
import { endSessions } from "@/lib/sessions/end-sessions";
import { findSession } from "@/lib/sessions/find-session";
import { signUp } from "@/lib/sign-up/sign-up";
import { issueVerificationCode } from "@/lib/verification-codes/codes";
import { addAuthenticator, codeOf } from "@/test/factors";
import { CALLBACK, openOidc } from "@/test/oidc";
import { holderOf, login, PASSWORD, withOwner } from "@/test/portal";
import { continueWithCode, continueWithRecoveryCode, enrolWithCode } from "./code-steps";
import { continueSignIn } from "./finish-sign-in";
import { signInWithPassword } from "./password-sign-in";
import { findPendingSignIn, PENDING_SECONDS, pendingCookie, requirePendingSignIn } from "./pending";
import { findPortal } from "./portal";

const oidc = await openOidc(withOwner);
afterAll(oidc.close);
const { ctx } = oidc;
const browser = { ip: null, userAgent: "" };
const grantTypes = ["authorization_code", "refresh_token", "device_code"];
const expired = { code: "sign_in.expired" };
let made = 0;

/** Someone in an organization of their own. `user.headers` is a session from before the requirement. */
async function scene(twoStepRequiredOf = "nobody", roles = []) {
  const [org] = await ctx.db
    .update(organizations)
    .set({ twoStepRequiredOf })
    .where(eq(organizations.id, (await oidc.addOrg(`org-${++made}`)).id))
    .returning();
  const app = await oidc.addClient({ grantTypes, allowMailedSignIn: true }, org);
  const user = await oidc.addUser(org, "ana", { password: PASSWORD, emailVerified: true, roles });
  const visit = { ...browser, portal: await findPortal(ctx, { application: app.name, next: "/account?from=shop" }) };
  const byPassword = (password = PASSWORD) => signInWithPassword(ctx, visit, { username: "ana", password });
  return { org, app, user, visit, byPassword };
}

const tokenOf = (step) => step.cookie.value;
const asCookie = ({ cookie }) => ({ headers: { cookie: `${cookie.name}=${cookie.value}` } });

async function byApi({ app }, query = "", fields = {}) {
  const body = { application: app.name, username: "ana", password: PASSWORD, ...fields };
  const reply = await oidc.call(undefined, `/api/login${query}`, body);
  expect(reply.response.cookies.map(({ name }) => name)).toEqual([pendingCookie(ctx).name]);
  return { cookie: reply.response.cookies[0] };
}

/** Each takes the first step, and resolves to the cookie that it got. */
const waysIn = {
  "the form": ({ byPassword }) => byPassword(),
  "the API": (at) => byApi(at),
  "the API, for a code": (at) => {
    const query = new URLSearchParams({ clientId: at.app.clientId, responseType: "code", redirectUri: CALLBACK });
    return byApi(at, `?${query}`, { type: "code" });
  },
  "a provider": async ({ org, app, user, visit }) => {
    const row = { orgId: org.id, name: `corp-${made}`, type: "oauth", clientId: "id", sealedSecret: "sealed" };
    const [provider] = await ctx.db.insert(providers).values(row).returning();
    await ctx.db.insert(applicationProviders).values({ applicationId: app.id, providerId: provider.id });
    const profile = mapClaims(provider, { sub: "1", email: user.email, email_verified: true });
    await insertIdentity(ctx, ctx.db, () => undefined, { user, provider, profile, by: "verified-email" });
    return signInWithProfile(ctx, visit, provider, profile);
  },
  "an emailed link": async ({ user, visit }) =>
    signInWithLink(ctx, visit, await issueLink(ctx, ctx.db, "sign-in", user)),
  "an emailed code": async ({ org, user, visit }) => {
    const subject = { orgId: org.id, purpose: "sign-in", typed: user.email, account: user };
    const code = await issueVerificationCode(ctx, ctx.db, subject);
    return signInWithCode(ctx, visit, { username: user.email, code });
  },
  "a password reset": async ({ user, byPassword }) => {
    await resetPassword(ctx, null, await issueLink(ctx, ctx.db, "reset", user), `new ${PASSWORD}`);
    return byPassword(`new ${PASSWORD}`);
  },
  "a remote IAM": ({ user, visit }) => {
    const person = { ...user, username: user.name, groups: [] };
    return signInMirrored(ctx, visit, "https://iam.example", person, ["pwd"]);
  },
};

/** Fails if the user has a session or a grant, or if the cookie passes for a session under either name. */
async function expectNothingOpened({ app, user }, { cookie }) {
  for (const name of [cookie.name, ctx.sessionCookie.name]) {
    const holder = asCookie({ cookie: { ...cookie, name } });
    expect((await oidc.call(holder, "/api/get-account")).status).toBe("error");
    expect((await oidc.authorize(app, holder)).location.origin).toBe(oidc.url);
  }
  expect(await ctx.db.$count(sessions, eq(sessions.userId, user.id))).toBe(0);
  expect(await ctx.db.$count(tokenGrants, eq(tokenGrants.userId, user.id))).toBe(0);
}

describe.each(Object.entries(waysIn))("by %s", (_, firstStep) => {
  test("someone with a factor has no session until they prove it", async () => {
    const at = await scene();
    const { code } = await addAuthenticator(ctx, at.user);
    await endSessions(ctx.db, at.user.id);
    const held = await firstStep(at);
    await expectNothingOpened(at, held);

    const pending = await requirePendingSignIn(ctx, tokenOf(held), "second-step");
    const { session } = await continueWithCode(ctx, browser, pending, code());
    expect(session.methods).toEqual([expect.any(String), "otp", "mfa"]);
  });

  test("someone who must have a factor has no session, and is to enrol", async () => {
    const at = await scene("everyone");
    await endSessions(ctx.db, at.user.id);
    const held = await firstStep(at);
    await expectNothingOpened(at, held);
    expect((await findPendingSignIn(ctx, tokenOf(held))).step).toBe("enrol");
  });
});

test("a newcomer enrols before their first session", async () => {
  const { app, visit } = await scene("everyone");
  const held = await signUp(ctx, visit, { name: "Ben", email: "ben@example.com", password: PASSWORD });
  await expectNothingOpened({ app, user: { id: held.userId } }, held);

  const pending = await requirePendingSignIn(ctx, tokenOf(held), "enrol");
  await expect(requirePendingSignIn(ctx, tokenOf(held), "enrolled")).rejects.toMatchObject(expired);
  const { secret } = await beginAuthenticator(ctx, pending.user);
  expect(await enrolWithCode(ctx, browser, pending, codeOf(ctx, secret))).toHaveLength(10);
  const enrolled = await requirePendingSignIn(ctx, tokenOf(held), "enrolled");
  expect(await continueSignIn(ctx, browser, enrolled, [])).toMatchObject({
    step: "signed-in",
    redirect: "/account?from=shop",
    session: { methods: ["pwd", "otp", "mfa"] },
  });
});

test("there is no password grant to go round the second step by", async () => {
  const { app } = await scene("everyone");
  const grant = client.genericGrantRequest(app.config, "password", { username: "ana", password: PASSWORD });
  await expect(grant).rejects.toMatchObject({ error: "unsupported_grant_type" });
});

test.each([
  ["nobody", ["admin"], "signed-in"],
  ["admins", [], "signed-in"],
  ["admins", ["auditor"], "enrol"],
  ["admins", ["owner"], "enrol"],
  ["everyone", [], "enrol"],
])("required of %s, someone with the roles %j gets to %s", async (requiredOf, roles, step) => {
  expect(await (await scene(requiredOf, roles)).byPassword()).toMatchObject({ step });
});

test("a session from before the requirement authorizes no application and no device", async () => {
  const { app, user } = await scene("everyone");
  expect((await oidc.authorize(app, user)).location.href).toMatch(`${oidc.url}/?application=`);
  const query = new URLSearchParams({ clientId: app.clientId, responseType: "code", redirectUri: CALLBACK });
  const reused = await oidc.call(user, `/api/login?${query}`, { application: app.name, type: "code" });
  expect(reused.status).toBe("error");

  const person = await findSession(ctx, user.headers.cookie.split("=")[1], null);
  const { user_code } = await client.initiateDeviceAuthorization(app.config, { scope: "openid" });
  await expect(answerDevice(ctx, person, user_code, true)).rejects.toMatchObject({ code: "sign_in.second_step" });
  expect(await ctx.db.$count(tokenGrants, eq(tokenGrants.userId, user.id))).toBe(0);
});

test("ID tokens name both steps, and the time of the last", async () => {
  const { app, user, byPassword } = await scene("everyone");
  const { code } = await addAuthenticator(ctx, user);
  const pending = await findPendingSignIn(ctx, tokenOf(await byPassword()));
  const done = await continueWithCode(ctx, browser, pending, code());

  const proof = { amr: ["pwd", "otp", "mfa"], auth_time: Math.floor(done.session.authenticatedAt.getTime() / 1000) };
  const tokens = await oidc.signIn(app, asCookie(done));
  expect(tokens.claims()).toMatchObject(proof);
  expect((await client.refreshTokenGrant(app.config, tokens.refresh_token)).claims()).toMatchObject(proof);
});

test("the first step alone does not freshen a session that the browser holds", async () => {
  const { app, user } = await scene();
  const holder = holderOf(await login(oidc, { application: app.name, username: "ana" }));
  await addAuthenticator(ctx, user);
  const own = () => ctx.db.select().from(sessions).where(eq(sessions.userId, user.id)).orderBy(sessions.id);
  const before = await own();
  await oidc.call(holder, "/api/login", { application: app.name, username: "ana", password: PASSWORD });
  expect(await own()).toEqual(before);
});

describe("a pending sign-in", () => {
  test("opens one session, however many right codes come at once", async () => {
    const { user, byPassword } = await scene();
    const { recoveryCodes } = await addAuthenticator(ctx, user);
    const pending = await findPendingSignIn(ctx, tokenOf(await byPassword()));
    const tries = recoveryCodes.slice(0, 3).map((code) => continueWithRecoveryCode(ctx, browser, pending, code));
    const outcomes = (await Promise.allSettled(tries)).map(({ value, reason }) => value?.step ?? reason.code);
    expect(outcomes.sort()).toEqual(["sign_in.expired", "sign_in.expired", "signed-in"]);
  });

  test("outlasts a wrong code, and can end on another node", async () => {
    const { user, byPassword } = await scene();
    const { code } = await addAuthenticator(ctx, user);
    const token = tokenOf(await byPassword());
    const wrong = continueWithCode(ctx, browser, await findPendingSignIn(ctx, token), "wrong");
    await expect(wrong).rejects.toMatchObject({ code: "factor.wrong_code" });
    const { ctx: other } = await oidc.addNode();
    const pending = await findPendingSignIn(other, token);
    expect(await continueWithCode(other, browser, pending, code())).toMatchObject({ step: "signed-in" });
  });

  test("cannot enrol once the account has a factor", async () => {
    const { user, byPassword } = await scene("everyone");
    const token = tokenOf(await byPassword());
    await addAuthenticator(ctx, user);
    await expect(requirePendingSignIn(ctx, token, "enrol")).rejects.toMatchObject(expired);
    expect((await findPendingSignIn(ctx, token)).step).toBe("second-step");
  });

  const set = (fields) => (user) => ctx.db.update(users).set(fields).where(eq(users.id, user.id));
  test.each([
    ["a new password", set({ passwordHash: "another" })],
    ["a new address", set({ email: "other@example.com" })],
    ["disabling", set({ disabled: true })],
    ["signing out everywhere", (user) => endSessions(ctx.db, user.id)],
    ["time", () => oidc.advance(PENDING_SECONDS * 1000)],
  ])("ends with %s", async (_, happen) => {
    const { user, byPassword } = await scene("everyone");
    const token = tokenOf(await byPassword());
    expect(await findPendingSignIn(ctx, token)).toBeDefined();
    await happen(user);
    expect(await findPendingSignIn(ctx, token)).toBeUndefined();
  });
});
