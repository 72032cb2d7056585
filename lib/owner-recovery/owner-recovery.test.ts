import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { authenticators, consoleGrants, passkeys } from "@/db/schema";
import { resetPassword } from "@/lib/accounts/use-links";
import { mailingInstance } from "@/test/jobs";
import { holderOf, login, PASSWORD } from "@/test/portal";
import { recoverOwner } from "./recover-owner";
import { issueRecoveryLinks } from "./recovery-link";

const NEW = "another-otter-77-harbour";

async function lockedOut() {
  const instance = await mailingInstance();
  const { ctx } = instance;
  const owner = await instance.addUser(instance.builtIn, "olga", { roles: ["owner"], password: PASSWORD });
  const userId = owner.id;
  await ctx.db.insert(authenticators).values({ userId, sealedSecret: "lost", createdAt: ctx.now() });
  await ctx.db.insert(passkeys).values({ userId, name: "Lost", credentialId: "lost", publicKey: "lost" });
  return {
    ...instance,
    owner,
    issue: async () => new URL((await issueRecoveryLinks(ctx, "Olga@example.com"))[0].url).searchParams.get("token"),
    recover: (token, password = NEW) =>
      recoverOwner(ctx, null, token, password).then(
        () => "ok",
        (error) => error.code,
      ),
  };
}

test("an owner who lost their password and second steps gets back in, and is told", async () => {
  const world = await lockedOut();
  const { call, owner, issue, recover, mailbox, events, logged } = world;
  const token = await issue();
  expect((await call(owner, "/api/get-account")).http).toBe(200);
  expect(await recover(token, "password")).toBe("password.common");
  expect(await recover(token)).toBe("ok");

  expect((await call(owner, "/api/get-account")).http).toBe(401);
  const signedIn = holderOf(await login(world, { username: "olga", password: NEW }));
  expect((await call(signedIn, "/api/get-account")).http).toBe(200);
  expect((await mailbox.next(owner.email, /password/)).text).toContain("recovered");
  const log = JSON.stringify([await events(), logged]);
  expect(log).toMatch(/issue-recovery-link.*recover-owner/);
  expect(log).not.toContain(token);
});

test("of two uses at once, one succeeds", async () => {
  const { issue, recover } = await lockedOut();
  const token = await issue();
  expect((await Promise.all([recover(token), recover(token)])).sort()).toEqual(["link.used", "ok"]);
});

test.each([
  ["after an hour", "link.expired", ({ advance }) => advance(3_600_000)],
  ["with a newer one", "link.invalid", ({ issue }) => issue()],
  [
    "with the role",
    "link.invalid",
    ({ ctx, owner }) => ctx.db.delete(consoleGrants).where(eq(consoleGrants.userId, owner.id)),
  ],
])("a link ends %s", async (_, code, happen) => {
  const world = await lockedOut();
  const token = await world.issue();
  await happen(world);
  expect(await world.recover(token)).toBe(code);
  expect(await world.ctx.db.$count(passkeys)).toBe(1);
});

test("a link is for its own page only", async () => {
  const { ctx, issue } = await lockedOut();
  await expect(resetPassword(ctx, null, await issue(), NEW)).rejects.toMatchObject({ code: "link.invalid" });
});

test("anyone but an enabled owner is refused, with the addresses that would work", async () => {
  const { ctx, builtIn, addUser } = await lockedOut();
  await addUser(builtIn, "adam", { roles: ["admin"] });
  await addUser(builtIn, "off", { roles: ["owner"], disabled: true });
  for (const name of ["adam", "off", "nobody"]) {
    await expect(issueRecoveryLinks(ctx, `${name}@example.com`)).rejects.toThrow("Use one of: olga@example.com.");
  }
});
