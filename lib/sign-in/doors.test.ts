import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { applications } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { doorCookie, doorOf, rememberedDoor, signInPath } from "./doors";

test("people are sent to the portal they last used, and never to one that is closed or gone", async () => {
  const { ctx, addOrg, addApp } = await testInstance();
  const acme = await addOrg("acme");
  await addApp(acme, "old");
  await addApp(acme, "shop");
  await ctx.db.update(applications).set({ allowSignIn: false }).where(eq(applications.name, "old"));
  const pathAfter = async (name) => signInPath(await rememberedDoor(ctx, doorCookie(ctx, name).value), "/admin");

  expect(await pathAfter("shop")).toBe("/?application=shop&next=%2Fadmin");
  for (const name of ["app-built-in", "old", "gone", "\0"]) expect(await pathAfter(name)).toBe("/?next=%2Fadmin");
  expect(await doorOf(ctx, acme.id)).toBe("shop");
});
