import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { links, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { sweepExpired } from "@/lib/sessions/sweeper";
import { updateUser } from "@/lib/users/write-users";
import { testInstance } from "@/test/instance";
import { checkLink, issueLink, spendLink } from "./links";

const HOUR = 3_600_000;

async function withLink() {
  const instance = await testInstance();
  const { ctx } = instance;
  const ana = await instance.addUser(instance.builtIn, "ana", { password: "her first password" });
  const token = await issueLink(ctx, ctx.db, "reset", ana);
  const spend = (purpose = "reset", which = token) => ctx.db.transaction((tx) => spendLink(ctx, tx, purpose, which));
  return { ...instance, ana, token, spend };
}

test("a link is stored hashed, survives being looked at, and works once", async () => {
  const { ctx, ana, token, spend } = await withLink();
  expect(JSON.stringify(await ctx.db.select().from(links))).not.toContain(token);
  await checkLink(ctx, ctx.db, "reset", token);
  expect(await spend()).toMatchObject({ id: ana.id });
  await expect(spend()).rejects.toMatchObject({ code: "link.used" });
});

test("of many who spend a link at once, one succeeds", async () => {
  const { spend } = await withLink();
  const outcomes = await Promise.allSettled(Array.from({ length: 8 }, () => spend()));
  expect(outcomes.map(({ reason }) => reason?.code ?? "ok").sort()).toEqual([...Array(7).fill("link.used"), "ok"]);
});

test("a link expires, says so for a week, and is then forgotten", async () => {
  const { ctx, token, spend, advance } = await withLink();
  advance(HOUR - 60_000);
  await checkLink(ctx, ctx.db, "reset", token);
  advance(60_000);
  await sweepExpired(ctx);
  await expect(spend()).rejects.toMatchObject({ code: "link.expired" });
  advance(8 * 24 * HOUR);
  await sweepExpired(ctx);
  expect(await ctx.db.$count(links, eq(links.purpose, "reset"))).toBe(0);
});

test("a link serves its own purpose only, and only whole", async () => {
  const { token, spend } = await withLink();
  await expect(spend("verify-email")).rejects.toMatchObject({ code: "link.invalid" });
  for (const wrong of ["", "\0", token.slice(0, -1)]) {
    await expect(spend("reset", wrong)).rejects.toMatchObject({ code: "link.invalid" });
  }
});

test.each([{ disabled: true }, { email: "other@example.com" }, { passwordHash: "another hash" }])(
  "a link stops working after %o",
  async (fields) => {
    const { ctx, ana, spend } = await withLink();
    await ctx.db.update(users).set(fields).where(eq(users.id, ana.id));
    await expect(spend()).rejects.toMatchObject({ code: "link.invalid" });
  },
);

test("a reset link stays dead when a disabled user is enabled again", async () => {
  const { ctx, ana, spend } = await withLink();
  await updateUser(ctx, system, ana.id, { disabled: true });
  await updateUser(ctx, system, ana.id, { disabled: false });
  await expect(spend()).rejects.toMatchObject({ code: "link.invalid" });
});
