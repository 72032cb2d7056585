import { eq } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { applicationProviders, groups, identities, providers, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { setFirstPassword } from "@/lib/accounts/own-account";
import { resetPassword, verifyEmail } from "@/lib/accounts/use-links";
import { addGroupMembers } from "@/lib/groups/members";
import { membershipsOf } from "@/lib/groups/memberships";
import { issueLink } from "@/lib/links/links";
import { createInvitation } from "@/lib/invitations/write-invitations";
import { mapClaims } from "@/lib/providers/claims";
import { findSessionById } from "@/lib/sessions/find-session";
import { RECENT_SIGN_IN_MS } from "@/lib/sign-in/again";
import { findPortal } from "@/lib/sign-in/portal";
import { SIGN_UPS_AN_HOUR, signUp, throttleSignUp } from "@/lib/sign-up/sign-up";
import { openInstance, type Instance } from "@/test/instance";
import { login, PASSWORD, withOwner } from "@/test/portal";
import { linkProfile } from "./link-profile";
import { listIdentities } from "./read-identities";
import { REFRESH_EVERY_MS } from "./refresh-profile";
import { signInWithProfile } from "./sign-in-with-profile";
import { unlink } from "./unlink";

let instance: Instance;
let count = 0;
beforeAll(async () => void (instance = await openInstance(withOwner)));
afterAll(() => instance.close());

/** An organization of its own, with an application that offers the provider `corp`. */
async function world(offer = {}, settings = {}) {
  const { ctx } = instance;
  const org = await instance.addOrg(`org${++count}`);
  const app = await instance.addApp(org, `app${count}`, settings);
  const visit = { portal: await findPortal(ctx, { application: app.name }), ip: null, userAgent: "" };
  async function addProvider(name: string) {
    const row = { orgId: org.id, name, clientId: "id", sealedSecret: "sealed", mapping: { groups: ["groups"] } };
    const [added] = await ctx.db
      .insert(providers)
      .values({ ...row, type: "oauth" })
      .returning();
    await ctx.db.insert(applicationProviders).values({ applicationId: app.id, providerId: added.id, ...offer });
    return added;
  }
  const corp = await addProvider("corp");
  const person = (user) => findSessionById(ctx, user.session?.id ?? user.actor.sessionId, null);
  return {
    ...{ ctx, org, app, visit, corp, addProvider, person },
    addUser: (name: string, fields = {}) => instance.addUser(org, name, { passwordHash: "a hash", ...fields }),
    signIn: (claims) => signInWithProfile(ctx, visit, corp, mapClaims(corp, claims)),
    link: async (user, claims, at = corp) => linkProfile(ctx, await person(user), at, mapClaims(at, claims)),
    unlink: (actor, userId: string, at = corp) => unlink(ctx, actor, { userId, providerId: at.id }),
    users: () => ctx.db.select().from(users).where(eq(users.orgId, org.id)).orderBy(users.name),
    links: () => ctx.db.select().from(identities).where(eq(identities.orgId, org.id)),
    events: async () => (await instance.events()).filter(({ orgId }) => orgId === org.id),
  };
}

const proven = (email: string) => ({ email, email_verified: true });
const refused = (attempt: Promise<unknown>, code: string) => expect(attempt).rejects.toMatchObject({ code });

describe("a first sign-in", () => {
  test("finds an invitation by its address, if the provider has verified that", async () => {
    const w = await world({}, { requireInvitation: true });
    await createInvitation(w.ctx, system, { orgId: w.org.id, name: "ana", email: "ana@example.com" });
    await refused(w.signIn({ sub: "1", email: "ana@example.com" }), "invitation.required");
    await refused(w.signIn({ sub: "2", ...proven("ben@example.com") }), "invitation.required");
    await w.signIn({ sub: "3", ...proven("ana@example.com") });
    expect(await w.users()).toMatchObject([{ email: "ana@example.com" }]);
    expect(await w.events()).toContainEqual(expect.objectContaining({ event: "accept-invitation" }));
  });

  test("records what a sign-up by form does, and the next one only a sign-in", async () => {
    const w = await world();
    await signUp(w.ctx, w.visit, { name: "Ana", email: "ana@example.com", password: PASSWORD });
    const byForm = await w.events();
    await w.signIn({ sub: "1", ...proven("ben@example.com") });
    await w.signIn({ sub: "1", ...proven("ben@example.com") });

    const byProvider = (await w.events()).slice(byForm.length);
    expect(byProvider.map(({ event }) => event)).toEqual(["add-user", "new-user", "signup", "link", "login", "login"]);
    const shape = ({ event, actorKind, after }) => [event, actorKind, Object.keys(after).sort()];
    expect(byProvider.slice(0, 3).map(shape)).toEqual(byForm.slice(0, 3).map(shape));
  });

  test("makes one user when several arrive at once", async () => {
    const w = await world();
    const steps = await Promise.all([1, 2, 3, 4].map(() => w.signIn({ sub: "1", preferred_username: "ana" })));
    expect(new Set(steps.map(({ name }) => name))).toEqual(new Set([`${w.org.name}/ana`]));
    expect((await w.events()).filter(({ event }) => event === "signup")).toHaveLength(1);
  });

  test("shares its network's allowance with the form, which holds back only newcomers", async () => {
    const w = await world();
    const ben = await w.addUser("ben", { emailVerified: true });
    const ip = "192.0.2.1";
    const signIn = (claims) => signInWithProfile(w.ctx, { ...w.visit, ip }, w.corp, mapClaims(w.corp, claims));
    for (let used = 1; used < SIGN_UPS_AN_HOUR; used++) await throttleSignUp(w.ctx, ip);
    await signIn({ id: 1 });
    await refused(signIn({ id: 2 }), "throttle.exceeded");
    expect((await signIn({ id: 1 })).step).toBe("signed-in");
    expect((await signIn({ id: 3, ...proven(ben.email) })).userId).toBe(ben.id);
    expect((await w.signIn({ id: 2 })).step).toBe("signed-in");
  });

  test("takes a free username, and never the user who has the one it wanted", async () => {
    const w = await world();
    await w.addUser("Ana");
    expect((await w.signIn({ sub: "1", preferred_username: "ana@corp.example" })).name).toBe(`${w.org.name}/ana2`);
  });

  test("reads a numeric id and its text as one account", async () => {
    const w = await world();
    for (const id of [4711, "4711", 4711]) expect((await w.signIn({ id })).step).toBe("signed-in");
    expect(await w.users()).toHaveLength(1);
    expect(await w.links()).toMatchObject([{ upstreamId: "4711" }]);
  });

  test("lets in people with no address, and keeps them apart", async () => {
    const w = await world();
    const ben = await w.addUser("ben");
    await w.link(ben, { id: 1, email: null });
    expect((await w.signIn({ id: 1, email: null })).userId).toBe(ben.id);
    for (const claims of [{ id: 2 }, { id: 3, email: null }, { id: 4, ...proven("") }]) await w.signIn(claims);
    expect((await w.users()).map(({ email }) => email)).toEqual([ben.email, null, null, null]);
  });

  test("waits for the address to be verified where the application asks for that", async () => {
    const w = await world({}, { requireVerifiedEmail: true });
    await refused(w.signIn({ id: 1 }), "sign_in.unverified");
    expect(await w.users()).toEqual([]);
    expect((await w.signIn({ id: 1, email: "ana@example.com" })).step).toBe("verify-email");
  });

  test.each([
    [{ canSignIn: false }, {}, "account.provider_closed"],
    [{ canSignUp: false }, {}, "sign_up.closed"],
    [{}, { allowSignUp: false }, "sign_up.closed"],
    [{}, { allowSignIn: false }, "sign_in.closed"],
    [{ requiredGroups: ["staff"] }, {}, "account.outside_groups"],
  ])("creates nobody under %o %o", async (offer, settings, code) => {
    const w = await world(offer, settings);
    await refused(w.signIn({ id: 1, groups: ["guests"] }), code);
    expect(await w.users()).toEqual([]);
  });
});

describe("an address that has an account", () => {
  test("joins it when both sides have verified it, once", async () => {
    const w = await world({ canSignUp: false });
    const ben = await w.addUser("ben", { emailVerified: true });
    expect((await w.signIn({ id: 1, ...proven("Ben@Example.com") })).userId).toBe(ben.id);
    await refused(w.signIn({ id: 2, ...proven(ben.email) }), "account.link_required");
  });

  test.each([
    ["the provider has not verified it", { emailVerified: true }, false],
    ["the account has not", { emailVerified: false }, true],
    ["the account has a console role", { emailVerified: true, roles: ["auditor"] }, true],
  ])("says how to go on when %s", async (_, fields, email_verified) => {
    const w = await world();
    const ben = await w.addUser("ben", fields);
    const claims = { id: 1, email: ben.email, email_verified };
    await expect(w.signIn(claims)).rejects.toThrow("then link corp on your account page");
    expect([(await w.users()).length, await w.links()]).toEqual([1, []]);

    await w.link(ben, claims);
    expect((await w.signIn(claims)).userId).toBe(ben.id);
  });

  test("sheds a stranger's link at a reset, even after its owner clicked the verification mail", async () => {
    const w = await world();
    await w.signIn({ id: 1, email: "ana@example.com" });
    const [ana] = await w.users();
    await verifyEmail(w.ctx, null, await issueLink(w.ctx, w.ctx.db, "verify-email", ana));
    await resetPassword(w.ctx, null, await issueLink(w.ctx, w.ctx.db, "reset", ana), PASSWORD);
    await refused(w.signIn({ id: 1, email: ana.email }), "account.link_required");
  });

  test("sheds the links made before its owner proved it by a reset", async () => {
    const w = await world();
    await w.signIn({ id: 1, email: "ana@example.com" });
    await w.signIn({ id: 2, ...proven("ben@example.com") });
    for (const user of await w.users()) {
      await resetPassword(w.ctx, null, await issueLink(w.ctx, w.ctx.db, "reset", user), PASSWORD);
    }
    expect(await w.links()).toMatchObject([{ upstreamId: "2" }]);
    await refused(w.signIn({ id: 1, email: "ana@example.com" }), "account.link_required");
  });
});

describe("a later sign-in", () => {
  test("refreshes the profile at most every five minutes, and never the username", async () => {
    const w = await world();
    await w.signIn({ id: 1, preferred_username: "ana", name: "Ana", phone: "1", ...proven("ana@example.com") });
    const changed = { id: 1, preferred_username: "ruiz", name: "Ana Ruiz", ...proven("ruiz@example.com") };
    await w.signIn(changed);
    expect(await w.users()).toMatchObject([{ displayName: "Ana", email: "ana@example.com" }]);
    instance.advance(REFRESH_EVERY_MS);
    await w.signIn(changed);
    expect(await w.users()).toMatchObject([{ name: "ana", displayName: "Ana Ruiz", phone: "1", email: changed.email }]);
  });

  test("keeps the address when the new one is unproven or taken, or the old one was not the provider's", async () => {
    const w = await world();
    const ben = await w.addUser("ben");
    await w.link(ben, { id: 3, ...proven("ben@corp.example") });
    await w.signIn({ id: 1, ...proven("ana@example.com") });
    await w.signIn({ id: 2, ...proven("cara@example.com") });
    instance.advance(REFRESH_EVERY_MS);
    await w.signIn({ id: 1, email: "new@example.com" });
    await w.signIn({ id: 2, ...proven(ben.email) });
    await w.signIn({ id: 3, ...proven("ben@corp.example") });
    expect((await w.users()).map(({ email }) => email)).toEqual(["ana@example.com", ben.email, "cara@example.com"]);
  });

  test("takes a new address once it is proven, though it first came unproven", async () => {
    const w = await world();
    for (const claims of [proven("ana@example.com"), { email: "new@example.com" }, {}, proven("new@example.com")]) {
      await w.signIn({ id: 1, ...claims });
      instance.advance(REFRESH_EVERY_MS);
    }
    expect(await w.users()).toMatchObject([{ email: "new@example.com", emailVerified: true }]);
  });

  test("follows the provider's groups at once, and leaves an admin's alone", async () => {
    const w = await world({ requiredGroups: ["staff", "board"] });
    const rows = ["ops", "sales", "staff"].map((name) => ({ orgId: w.org.id, name }));
    const [ops] = await w.ctx.db.insert(groups).values(rows).returning();
    const ben = await w.addUser("ben", { emailVerified: true });
    await addGroupMembers(w.ctx, system, ops.id, [ben.id]);
    const held = async () => (await membershipsOf(w.ctx, ben)).groups;

    await w.signIn({ id: 1, ...proven(ben.email), groups: ["staff", "sales", "ops", "unknown"] });
    expect(await held()).toEqual(["ops", "sales", "staff"]);
    await w.signIn({ id: 1, groups: ["staff"] });
    expect(await held()).toEqual(["ops", "staff"]);
    await refused(w.signIn({ id: 1, groups: [] }), "account.outside_groups");
    expect(await held()).toEqual(["ops"]);
    await w.signIn({ id: 1, groups: ["staff"] });
    await w.unlink(system, ben.id);
    expect(await held()).toEqual(["ops"]);
  });

  test("is refused to a disabled user", async () => {
    const w = await world();
    const { userId } = await w.signIn({ id: 1 });
    await w.ctx.db.update(users).set({ disabled: true }).where(eq(users.id, userId));
    await refused(w.signIn({ id: 1 }), "sign_in.disabled");
  });
});

describe("linking and unlinking", () => {
  test("refuses someone else's account, a second one, and an old sign-in", async () => {
    const w = await world();
    const [ana, ben] = [await w.addUser("ana"), await w.addUser("ben")];
    await w.link(ana, { id: 1 });
    await w.link(ana, { id: 1 });
    await refused(w.link(ben, { id: 1 }), "account.already_linked");
    await refused(w.link(ana, { id: 2 }), "account.provider_linked");
    instance.advance(RECENT_SIGN_IN_MS + 1);
    await refused(w.link(ben, { id: 2 }), "account.stale_sign_in");
    expect(await w.links()).toMatchObject([{ userId: ana.id, upstreamId: "1" }]);
  });

  test("keeps the last way in until there is a password", async () => {
    const w = await world();
    const ana = await w.person(await w.signIn({ id: 1, preferred_username: "ana" }));
    await refused(w.unlink(ana.actor, ana.user.id), "account.last_way_in");
    await refused(w.unlink(system, ana.user.id), "account.last_way_in");
    await setFirstPassword(w.ctx, ana, PASSWORD);
    await refused(setFirstPassword(w.ctx, ana, `another ${PASSWORD}`), "account.has_password");
    await w.unlink(ana.actor, ana.user.id);

    const before = { provider: "corp", upstreamId: "1" };
    expect((await w.events()).at(-1)).toMatchObject({ event: "unlink", actorId: ana.user.id, before });
    expect((await login(instance, { application: w.app.name, username: "ana" })).status).toBe("ok");
  });

  test("takes a recent sign-in to set a first password", async () => {
    const w = await world();
    const ana = await w.person(await w.signIn({ id: 1 }));
    instance.advance(RECENT_SIGN_IN_MS + 1);
    await refused(setFirstPassword(w.ctx, ana, PASSWORD), "account.stale_sign_in");
  });

  test("keeps one of two links removed at once, where passwords are not accepted", async () => {
    const w = await world({}, { allowPassword: false });
    const [ana, other] = [await w.addUser("ana"), await w.addProvider("other")];
    for (const at of [w.corp, other]) await w.link(ana, { id: 1 }, at);
    await Promise.allSettled([w.corp, other].map((at) => w.unlink(ana.actor, ana.id, at)));
    expect(await w.links()).toHaveLength(1);
  });

  test("binds people to the application's switch, and admins to their rank", async () => {
    const w = await world({ canUnlink: false });
    const [ana, boss] = [await w.addUser("ana"), await w.addUser("boss", { roles: ["admin"] })];
    const manager = await w.addUser("manager", { roles: ["user-manager"] });
    for (const user of [ana, boss]) await w.link(user, { id: user.name });
    await refused(w.unlink(ana.actor, ana.id), "account.unlink_forbidden");
    await refused(w.unlink(manager.actor, boss.id), "access.outranked");
    await w.unlink(manager.actor, ana.id);
    expect(await w.links()).toMatchObject([{ userId: boss.id }]);
  });

  test("answers Casdoor's route, by the provider's name or type", async () => {
    const w = await world();
    const [ana, other] = [await w.addUser("ana"), await w.addProvider("other")];
    for (const at of [w.corp, other]) await w.link(ana, { id: 1 }, at);
    const user = { owner: w.org.name, name: "ana", isAdmin: true };
    const post = (body) =>
      instance.call(ana, "/api/unlink", { user, ...body }, { headers: { origin: w.ctx.config.url } });
    expect((await post({ providerType: "Custom" })).msg).toContain("Send providerName");
    expect((await post({ providerType: "Custom", providerName: "other" })).status).toBe("ok");
    expect((await post({ providerType: "Custom" })).status).toBe("ok");
    expect((await post({ providerName: "corp" })).code).toBe("account.not_linked");
  });
});

test("the console finds links by user, provider or upstream id, in one organization", async () => {
  const w = await world();
  await w.signIn({ id: 4711, name: "Ana Ruiz" });
  await w.link(await w.addUser("ben"), { id: "x" }, await w.addProvider("other"));
  const find = (q: string) => listIdentities(w.ctx, system, w.org.id, { q, page: 1, sort: "user" });
  const ana = { user: "Ana Ruiz", lastUsedAt: expect.any(Date) };
  const ben = { user: "ben", lastUsedAt: null };
  expect(await find("")).toMatchObject({ total: 2, rows: [ana, ben] });
  for (const q of ["ruiz", "CORP", "4711"]) expect(await find(q)).toMatchObject({ total: 1, rows: [ana] });
  expect((await find("%")).total).toBe(0);
});
