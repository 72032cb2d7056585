import { eq } from "drizzle-orm";
import { describe, expect, test } from "vitest";
import { consoleGrants, sessions } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { testInstance } from "@/test/instance";
import { getUser } from "./read-users";
import { createUser, deleteUser, updateUser } from "./write-users";

const password = "plum-harbour-19-kite";

async function setUp() {
  const instance = await testInstance();
  const { ctx, builtIn } = instance;
  const add = (name, ...roles) => instance.addUser(builtIn, name, { roles, emailVerified: true });
  const sessionsOf = ({ id }) => ctx.db.$count(sessions, eq(sessions.userId, id));

  /** Resolves once `count` transactions are waiting for a lock. */
  const waiting = (count) => {
    const text = "select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    return expect.poll(async () => (await ctx.pool.query(text)).rowCount, { timeout: 10_000 }).toBe(count);
  };
  return { ...instance, add, sessionsOf, waiting };
}

test("a new address is not verified, even when the same edit says it is", async () => {
  const { ctx, add } = await setUp();
  const ana = await add("ana");
  await updateUser(ctx, system, ana.id, { displayName: "Ana", email: ana.email });
  expect(await getUser(ctx, system, ana.id)).toMatchObject({ emailVerified: true });
  await updateUser(ctx, system, ana.id, { email: "new@example.com", emailVerified: true });
  expect(await getUser(ctx, system, ana.id)).toMatchObject({ email: "new@example.com", emailVerified: false });
});

test("a username that is the address moves with it, and cannot become someone else's", async () => {
  const { ctx, builtIn, add } = await setUp();
  const ana = await add("ana");
  const ben = await createUser(ctx, system, { orgId: builtIn.id, name: "ben@example.com", email: "ben@example.com" });
  await updateUser(ctx, system, ben.id, { name: ben.name, email: "ben@example.org" });
  expect(await getUser(ctx, system, ben.id)).toMatchObject({ name: "ben@example.org" });
  await expect(updateUser(ctx, system, ben.id, { name: ana.email })).rejects.toMatchObject({
    code: "user.name_like_email",
  });
});

test("a form opened before another change is refused", async () => {
  const { ctx, add } = await setUp();
  const { id, version } = await add("ana");
  await updateUser(ctx, system, id, { consoleRoles: ["auditor"], version });
  await expect(updateUser(ctx, system, id, { consoleRoles: [], version })).rejects.toMatchObject({
    code: "record.changed",
  });
});

test("disabling ends sessions, and enabling does not bring them back", async () => {
  const { ctx, add, call } = await setUp();
  const ana = await add("ana", "auditor");
  const read = async () => (await call(ana, "/api/get-users?owner=built-in")).http;
  expect(await read()).toBe(200);
  await updateUser(ctx, system, ana.id, { disabled: true });
  expect(await read()).toBe(401);
  await updateUser(ctx, system, ana.id, { disabled: false });
  expect(await read()).toBe(401);
});

test("setting a password ends the user's sessions, except the one that set it", async () => {
  const { ctx, add, sessionsOf } = await setUp();
  const [admin, ana] = [await add("boss", "admin"), await add("ana")];
  await updateUser(ctx, admin.actor, ana.id, { password });
  await updateUser(ctx, admin.actor, admin.id, { password });
  expect([await sessionsOf(ana), await sessionsOf(admin)]).toEqual([0, 1]);
});

test("the audit log has each change, and no secret", async () => {
  const { ctx, builtIn, events } = await setUp();
  const { id } = await createUser(ctx, system, { orgId: builtIn.id, name: "ana", password, consoleRoles: ["auditor"] });
  await updateUser(ctx, system, id, { consoleRoles: ["auditor", "admin"], disabled: true });
  expect(await updateUser(ctx, system, id, { consoleRoles: ["admin", "auditor", "admin"] })).toBe(false);
  await updateUser(ctx, system, id, { password: `${password}!` });
  await deleteUser(ctx, system, id);

  const log = await events();
  expect(log).toMatchObject([
    { event: "add-user", after: { name: "ana", disabled: false, consoleRoles: ["auditor"] } },
    { event: "new-user", objectName: "ana" },
    { event: "update-user", before: { disabled: false }, after: { consoleRoles: ["admin", "auditor"] } },
    { event: "set-password", after: { passwordHash: "***" } },
    { event: "delete-user", before: { name: "ana", disabled: true } },
  ]);
  expect(JSON.stringify(log)).not.toMatch(/argon2|plum/);
});

describe("nobody gains more than they hold", () => {
  test.each([
    ["admin", "owner", "access.outranked"],
    ["user-manager", "admin", "access.denied"],
    ["user-manager", "user-manager", "access.denied"],
    ["policy-editor", "auditor", "access.denied"],
  ])("%s cannot give %s", async (role, given, code) => {
    const { ctx, builtIn, add } = await setUp();
    const [{ actor }, ana] = [await add("giver", role), await add("ana")];
    const consoleRoles = [given];
    await expect(updateUser(ctx, actor, ana.id, { consoleRoles })).rejects.toMatchObject({ code });
    await expect(createUser(ctx, actor, { orgId: builtIn.id, name: "new", consoleRoles })).rejects.toMatchObject({
      code,
    });
    expect((await getUser(ctx, system, ana.id)).grants).toEqual([]);
  });

  test.each([
    ["admin", "owner"],
    ["user-manager", "admin"],
    ["user-manager", "auditor"],
  ])("%s cannot alter the account of an %s", async (role, higher) => {
    const { ctx, add } = await setUp();
    const [{ actor }, target, plain] = [await add("one", role), await add("two", higher), await add("three")];
    const outranked = { code: "access.outranked" };
    for (const patch of [{ password }, { email: "mine@example.com" }, { name: "x" }, { disabled: true }]) {
      await expect(updateUser(ctx, actor, target.id, patch)).rejects.toMatchObject(outranked);
      expect(await updateUser(ctx, actor, plain.id, patch)).toBe(true);
    }
    await expect(deleteUser(ctx, actor, target.id)).rejects.toMatchObject(outranked);
  });

  test("a role in another organization protects the account too", async () => {
    const { ctx, add, addOrg } = await setUp();
    const [admin, ana] = [await add("boss", "admin"), await add("ana")];
    await ctx.db.insert(consoleGrants).values({ userId: ana.id, role: "auditor", orgId: (await addOrg("acme")).id });
    await expect(updateUser(ctx, admin.actor, ana.id, { password })).rejects.toMatchObject({
      code: "access.outranked",
    });
  });

  test("a promotion that commits while a takeover waits for the lock stops it", async () => {
    const { ctx, add, waiting } = await setUp();
    const [manager, ana] = [await add("manager", "user-manager"), await add("ana")];
    let takeover;
    await ctx.db.transaction(async (tx) => {
      await tx.execute("select 1 from users where name = 'ana' for update");
      await tx.insert(consoleGrants).values({ userId: ana.id, role: "owner" });
      takeover = updateUser(ctx, manager.actor, ana.id, { password }).catch((error) => error.code);
      await waiting(1);
    });
    expect(await takeover).toBe("access.outranked");
  });
});

describe.each([
  ["give up the role", (ctx, { actor, id }) => updateUser(ctx, actor, id, { consoleRoles: ["admin"] })],
  ["be disabled", (ctx, { actor, id }) => updateUser(ctx, actor, id, { disabled: true })],
  ["be deleted", (ctx, { actor, id }) => deleteUser(ctx, actor, id)],
])("the last owner cannot %s", (_, leave) => {
  test("until another can sign in", async () => {
    const { ctx, add, call } = await setUp();
    const [first, second] = [await add("first", "owner"), await add("second", "owner")];
    await updateUser(ctx, first.actor, second.id, { disabled: true });
    await expect(leave(ctx, first)).rejects.toMatchObject({ code: "user.last_owner" });
    expect(await call(first, "/api/add-organization", { name: "acme" })).toMatchObject({ data: "Affected" });

    await updateUser(ctx, first.actor, second.id, { disabled: false });
    await leave(ctx, first);
    expect(await call(first, "/api/add-organization", { name: "beta" })).toMatchObject({ status: "error" });
  });

  test("when two leave at once", async () => {
    const { ctx, add, addUser, addOrg, waiting } = await setUp();
    const owners = [await add("first", "owner"), await addUser(await addOrg("acme"), "second", { roles: ["owner"] })];
    let outcomes;
    // Holding back the audit log keeps each request open after its check, which is when they could miss each other.
    await ctx.db.transaction(async (tx) => {
      await tx.execute("lock table audit_events");
      outcomes = Promise.allSettled(owners.map((owner) => leave(ctx, owner)));
      await waiting(2);
    });
    expect((await outcomes).map(({ reason }) => reason?.code ?? "left").toSorted()).toEqual([
      "left",
      "user.last_owner",
    ]);
  });
});
