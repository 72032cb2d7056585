import { expect, test } from "vitest";
import { setupLinks, users } from "@/db/schema";
import { findPortal } from "@/lib/sign-in/portal";
import { testInstance } from "@/test/instance";
import { holderOf, login, PASSWORD, withOwner } from "@/test/portal";
import { prepareInstance } from "./prepare-instance";
import { completeSetup, isSetupToken } from "./setup-link";

const tokenIn = (printed) => /\/setup\?token=(\S+)/.exec(printed.join("\n"))[1];
const start = (ctx, admin?) => prepareInstance({ ...ctx, config: { ...ctx.config, admin } }, { demo: false });

async function submit(ctx, token, email = "olga@example.com") {
  const visit = { portal: await findPortal(ctx, {}), ip: null, userAgent: "" };
  return completeSetup(ctx, visit, { token, name: "Olga", email, password: PASSWORD });
}

test("the printed link is stored hashed, makes an owner, and works once", async () => {
  const instance = await testInstance();
  const { ctx } = instance;
  const token = tokenIn(instance.printed);
  expect(JSON.stringify([await ctx.db.select().from(setupLinks), instance.logged])).not.toContain(token);

  expect(await submit(ctx, token)).toMatchObject({ step: "signed-in", name: "built-in/olga" });
  const olga = holderOf(await login(instance, { username: "olga" }));
  expect(await instance.call(olga, "/api/add-organization", { name: "acme" })).toMatchObject({ data: "Affected" });
  await expect(submit(ctx, token, "second@example.com")).rejects.toMatchObject({ code: "setup.done" });
  expect(await start(ctx)).toEqual([]);
});

test("a wrong or expired link is refused, and the next start prints one that works", async () => {
  const { ctx, printed, advance } = await testInstance();
  await expect(submit(ctx, "wrong")).rejects.toMatchObject({ code: "setup.invalid_link" });
  advance(24 * 3_600_000);
  await expect(submit(ctx, tokenIn(printed))).rejects.toMatchObject({ code: "setup.invalid_link" });
  expect(await submit(ctx, tokenIn(await start(ctx)))).toMatchObject({ step: "signed-in" });
});

test("two nodes' links both work, and submits at the same moment make one owner", async () => {
  const { ctx, printed, addNode } = await testInstance();
  const other = (await addNode()).ctx;
  const tokens = [tokenIn(printed), tokenIn(await start(other))];
  expect(await Promise.all(tokens.map((token) => isSetupToken(ctx, token)))).toEqual([true, true]);

  const submits = [0, 1, 2, 3, 4, 5].map((n) => submit(n % 2 ? ctx : other, tokens[n % 2], `owner${n}@example.com`));
  const codes = (await Promise.allSettled(submits)).map((result) => result.reason?.code).filter(Boolean);
  expect(codes).toEqual(Array(5).fill("setup.done"));
  expect(await ctx.db.$count(users)).toBe(1);
  expect(await ctx.db.$count(setupLinks)).toBe(0);
});

test("the admin variables create built-in/admin, and never undo an edit", async () => {
  const instance = await testInstance(withOwner);
  const { ctx } = instance;
  expect(instance.printed.join()).not.toMatch(new RegExp(`/setup|${PASSWORD}`));
  expect(await login(instance, { email: "owner@example.com" })).toMatchObject({ data: "built-in/admin" });

  const edit = { name: "olga", email: "olga@example.com", passwordHash: await ctx.hasher.hash("her own password") };
  await ctx.db.update(users).set(edit);
  await start(ctx, ctx.config.admin);
  expect(await ctx.db.select().from(users)).toMatchObject([edit]);
});

test("nodes that start together create one admin", async () => {
  const { ctx, addNode } = await testInstance();
  const admin = { email: "Owner@Example.com", password: PASSWORD };
  const printed = await Promise.all([ctx, (await addNode()).ctx].map((node) => start(node, admin)));
  expect(printed.flat()).toHaveLength(1);
  expect(await ctx.db.select().from(users)).toMatchObject([{ name: "admin", email: "owner@example.com" }]);
});

test("unusable admin variables stop the start, and promote nobody", async () => {
  const { ctx, addUser, builtIn } = await testInstance();
  const email = "ana@example.com";
  await expect(start(ctx, { email, password: "short" })).rejects.toThrow(/ADMIN_PASSWORD.*at least 8/);
  await expect(start(ctx, { email: "a@b,c", password: PASSWORD })).rejects.toThrow(/ADMIN_EMAIL must be/);
  await addUser(builtIn, "ana");
  await expect(start(ctx, { email, password: PASSWORD })).rejects.toThrow(/exists already/);
});
