import { afterAll, expect, test } from "vitest";
import { openInstance } from "@/test/instance";
import { hashNewPassword } from "./hash-new-password";

const { ctx, close } = await openInstance();
afterAll(close);

test.each(["password", "PassWord1", "12345678", "qwertyuiop", "zzzzzzzzzzzz"])("%s is too common", async (password) => {
  await expect(hashNewPassword(ctx, password, "next")).rejects.toMatchObject({
    code: "password.common",
    field: "next",
  });
});

test("length is counted in characters, not UTF-16 units", async () => {
  await expect(hashNewPassword(ctx, "🔑🚪🔑🚪")).rejects.toThrow("at least 8");
  await expect(hashNewPassword(ctx, "🔑🚪".repeat(128))).resolves.toMatch(/^\$argon2id\$/);
  await expect(hashNewPassword(ctx, `${"🔑🚪".repeat(128)}x`)).rejects.toThrow("at most 256");
});

test("spaces are part of a password", async () => {
  const hash = await hashNewPassword(ctx, " four odd words here ");
  expect(await ctx.hasher.verify(hash, " four odd words here ")).toBe(true);
  expect(await ctx.hasher.verify(hash, "four odd words here")).toBe(false);
});
