import { eq } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { membershipsOf } from "@/lib/groups/memberships";
import { openInstance, type Instance } from "@/test/instance";
import { eventually, mailingInstance } from "@/test/jobs";
import { PASSWORD, withOwner } from "@/test/portal";
import { WRONG_CODES } from "./redeem";
import { inviteByEmail, MAILS_AN_HOUR, sendInvitation } from "./send-invitation";

let shared: Instance;
let count = 0;
beforeAll(async () => void (shared = await openInstance(withOwner)));
afterAll(() => shared.close());

const ok = { status: "ok" };

/** An organization of its own, whose application signs up by invitation. */
async function world(settings = {}, instance = shared) {
  const { ctx, call } = instance;
  const remoteAddress = `192.0.2.${++count}`;
  const org = await instance.addOrg(`org${count}`);
  const app = await instance.addApp(org, `app${count}`, { requireInvitation: true, ...settings });
  const admin = await instance.addUser(org, "admin", { roles: ["admin"] });
  const id = `?id=${org.name}/team`;
  const add = (noun, body, who = admin) => call(who, `/api/add-${noun}`, { owner: org.name, ...body });
  return {
    ...{ org, app, admin, add },
    invite: (body = {}, who = admin) => add("invitation", { name: "team", code: "open-sesame", ...body }, who),
    update: (body, who = admin) => call(who, `/api/update-invitation${id}`, body),
    send: (to, who = admin) => call(who, `/api/send-invitation${id}`, to),
    read: async (who = admin) => (await call(who, `/api/get-invitation${id}`)).data,
    signUp(name, invitationCode = "open-sesame", more = {}) {
      const body = { application: app.name, email: `${name}@example.com`, password: PASSWORD, invitationCode };
      return call(undefined, "/api/signup", { ...body, ...more }, { remoteAddress });
    },
    people: async () =>
      (await ctx.db.select().from(users).where(eq(users.orgId, org.id))).filter(({ name }) => name !== "admin"),
  };
}

describe("signing up", () => {
  test.each([
    ["open", { requireInvitation: false }, undefined, undefined],
    ["by invitation", {}, "invitation.required", undefined],
    ["closed", { allowSignUp: false }, "sign_up.closed", "sign_up.closed"],
  ])("where it is %s", async (_, settings, without, withCode) => {
    const w = await world(settings);
    await w.invite();
    expect((await w.signUp("ana", "")).code).toBe(without);
    expect((await w.signUp("ben")).code).toBe(withCode);
  });

  test("the groups and roles are in force at once", async () => {
    const w = await world();
    for (const name of ["emea", "sales"]) await w.add("group", { name });
    await w.add("role", { name: "quoter" });
    await w.invite({ signupGroup: `${w.org.name}/emea`, moreGroups: ["sales"], roles: ["quoter"] });
    expect(await w.signUp("ana")).toMatchObject(ok);
    const [ana] = await w.people();
    expect(await membershipsOf(shared.ctx, ana)).toMatchObject({ groups: ["emea", "sales"], roles: ["quoter"] });
    expect(JSON.stringify(await shared.events())).toContain("accept-invitation");
    expect(JSON.stringify([await shared.events(), shared.logged])).not.toContain("open-sesame");
  });

  test("the last seat cannot be taken twice", async () => {
    const w = await world();
    await w.invite({ quota: 3, usedCount: 2 });
    // Until every sign-up waits on a lock, each has seen a free seat and none has taken it.
    const blocker = await shared.ctx.pool.connect();
    await blocker.query("begin");
    await blocker.query("select from invitations where org_id = $1 for update", [w.org.id]);
    const replies = Promise.all(["ana", "ben", "cho"].map((name) => w.signUp(name)));
    const waiting = "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    await eventually(async () => (await shared.ctx.pool.query(waiting)).rowCount === 3);
    await blocker.query("commit");
    blocker.release();

    expect((await replies).map(({ code }) => code ?? "ok").sort()).toEqual([
      "invitation.used",
      "invitation.used",
      "ok",
    ]);
    expect(await w.people()).toHaveLength(1);
    expect(await w.read()).toMatchObject({ usedCount: 3 });
  });

  test.each([
    [{ state: "Suspended" }, "invitation.suspended"],
    [{ expireTime: "2020-01-01T00:00:00+02:00" }, "invitation.expired"],
    [{ quota: 0 }, "invitation.used"],
    [{ code: "another-code" }, "invitation.unknown"],
    [{ email: "ben@example.com" }, "invitation.other_person"],
    [{ username: "ben" }, "invitation.other_person"],
    [{ phone: "555 0199" }, "invitation.other_person"],
  ])("%o is refused, even where sign-up is open", async (body, code) => {
    const w = await world({ requireInvitation: false });
    expect(await w.invite(body)).toMatchObject(ok);
    expect(await w.signUp("ana", undefined, { username: "ana", phone: "555 0100" })).toMatchObject({ code });
    expect(await w.people()).toEqual([]);
  });

  test("a code works only in its organization and application", async () => {
    const [w, other] = [await world(), await world()];
    const second = await shared.addApp(w.org, `${w.app.name}-second`);
    await w.invite({ application: second.name });
    expect(await other.signUp("ana")).toMatchObject({ code: "invitation.unknown" });
    expect(await w.signUp("ana")).toMatchObject({ code: "invitation.unknown" });
    expect(await w.signUp("ana", undefined, { application: second.name })).toMatchObject(ok);
    expect(await other.invite({ application: second.name })).toMatchObject({ status: "error" });
  });

  test("a failed sign-up takes no seat, and writing back an old count frees none", async () => {
    const w = await world();
    await w.invite();
    const before = await w.read();
    expect(await w.signUp("admin")).toMatchObject({ code: "user.email_taken" });
    expect(await w.signUp("ana")).toMatchObject(ok);
    expect(await w.update(before)).toMatchObject({ data: "Unaffected" });
    expect(await w.signUp("ben")).toMatchObject({ code: "invitation.used" });
  });

  test("after too many wrong codes, the right one is refused too", async () => {
    const w = await world();
    await w.invite();
    for (let guess = 0; guess < WRONG_CODES; guess++) await w.signUp("ana", `guess-${guess}`);
    expect(await w.signUp("ana")).toMatchObject({ code: "throttle.exceeded" });
  });
});

test.each([
  ["group", { signupGroup: "finance" }],
  ["role", { roles: ["finance"] }],
])("whoever cannot assign a %s cannot give it, or reach an invitation that does", async (noun, gift) => {
  const w = await world();
  const manager = await shared.addUser(w.org, "manager", { roles: ["user-manager"] });
  const auditor = await shared.addUser(w.org, "auditor", { roles: ["auditor"] });
  const outranked = { http: 403, code: "invitation.outranked" };
  await w.add(noun, { name: "finance" });

  expect(await w.invite(gift, manager)).toMatchObject(outranked);
  expect(await w.invite({}, manager)).toMatchObject(ok);
  expect([(await w.read(manager)).code, (await w.read(auditor)).code]).toEqual(["open-sesame", "***"]);
  expect(await w.update(gift, manager)).toMatchObject(outranked);

  expect(await w.update({ ...gift, code: "a-new-code" })).toMatchObject(ok);
  expect(await w.read(manager)).toMatchObject({ code: "***", defaultCode: "***" });
  expect(await w.update({ code: "my-own-code" }, manager)).toMatchObject(outranked);
  expect(await w.send(["friend@example.com"], manager)).toMatchObject(outranked);
});

test("a pattern, a second use of a code and a bad address are refused by name", async () => {
  const w = await world();
  await w.invite();
  expect(await w.invite({ name: "b", isRegexp: true })).toMatchObject({ msg: expect.stringContaining("pattern") });
  expect(await w.invite({ name: "b" })).toMatchObject({ code: "invitation.code_taken" });
  expect(await w.invite({ name: "b", email: "nobody" })).toMatchObject({ msg: expect.stringContaining("email") });
});

test("only the newest link mailed to an address works, and only it proves the address", async () => {
  const instance = await mailingInstance(withOwner);
  const w = await world({}, instance);
  const mailed = async (name) =>
    new URL((await instance.mailbox.next(`${name}@example.com`, /invited/)).links[0]).searchParams.get(
      "invitationCode",
    );
  const invite = (name) => inviteByEmail(instance.ctx, system, { orgId: w.org.id, email: `${name}@example.com` });

  await expect(invite("admin")).rejects.toMatchObject({ code: "user.email_taken" });
  const { id } = await invite("ana");
  const first = await mailed("ana");
  await sendInvitation(instance.ctx, system, id);
  const second = await mailed("ana");
  expect(await w.signUp("ana", first)).toMatchObject({ code: "invitation.unknown" });
  expect(await w.signUp("ana", second)).toMatchObject(ok);

  await w.invite({ email: "ben@example.com" });
  await w.send([]);
  const bens = await mailed("ben");
  await w.update({ email: "cho@example.com" });
  expect(await w.signUp("cho", bens)).toMatchObject({ code: "invitation.unknown" });
  expect(await w.signUp("cho")).toMatchObject(ok);
  const verified = Object.fromEntries((await w.people()).map(({ name, emailVerified }) => [name, emailVerified]));
  expect(verified).toEqual({ ana: true, cho: false });

  for (let sent = 0; sent < MAILS_AN_HOUR; sent++) await invite("dev");
  await expect(invite("dev")).rejects.toMatchObject({ code: "throttle.exceeded" });
});

test("nothing is mailed or kept while sign-up is closed", async () => {
  const w = await world({ allowSignUp: false });
  const inviting = inviteByEmail(shared.ctx, system, { orgId: w.org.id, email: "ana@example.com" });
  await expect(inviting).rejects.toMatchObject({ code: "invitation.no_sign_up" });
  expect(await shared.call(w.admin, `/api/get-invitations?owner=${w.org.name}`)).toMatchObject({ data: [] });
});
