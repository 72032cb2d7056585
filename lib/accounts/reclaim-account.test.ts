import { eq } from "drizzle-orm";
import { describe, expect, test } from "vitest";
import { users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { beginAuthenticator, enableAuthenticator, proveAuthenticator } from "@/lib/factors/enrol";
import { factorsOf } from "@/lib/factors/factors-of";
import { issueLink } from "@/lib/links/links";
import { signInWithLink } from "@/lib/mailed-sign-in/sign-in";
import { askForNewPasskey, registerPasskey } from "@/lib/passkeys/register";
import { findPortal } from "@/lib/sign-in/portal";
import { updateUser } from "@/lib/users/write-users";
import { softPasskey } from "@/test/authenticator";
import { addAuthenticator, codeOf } from "@/test/factors";
import { testInstance } from "@/test/instance";
import { login, PASSWORD } from "@/test/portal";
import { resetPassword, verifyEmail } from "./use-links";

const email = "ana@example.com";

async function setUp() {
  const instance = await testInstance();
  const { ctx, call } = instance;
  const org = await instance.addOrg("acme");
  await instance.addApp(org, "shop", { allowMailedSignIn: true, allowSignUp: true });
  const ana = async () => (await ctx.db.select().from(users).where(eq(users.name, "ana")))[0];
  const link = async (purpose) => issueLink(ctx, ctx.db, purpose, await ana());
  return {
    ...{ ctx, ana, link },
    signUp: () =>
      call(null, "/api/signup", { application: "shop", name: "Ana", username: "ana", email, password: PASSWORD }),
    create: () => instance.addUser(org, "ana", { password: PASSWORD, emailVerified: false }),
    update: async (patch) => updateUser(ctx, system, (await ana()).id, patch),
    async addFactors() {
      const user = await ana();
      await addAuthenticator(ctx, user);
      const answer = softPasskey(ctx.config.url).create(await askForNewPasskey(ctx, user));
      await registerPasskey(ctx, system, user, { name: "Laptop", answer });
    },
    async reset() {
      const password = `new ${PASSWORD}`;
      await resetPassword(ctx, null, await link("reset"), password);
      return (await login(instance, { application: "shop", username: "ana", password })).step;
    },
    async emailedSignIn() {
      const visit = { portal: await findPortal(ctx, { application: "shop" }), ip: null, userAgent: "" };
      return (await signInWithLink(ctx, visit, await link("sign-in"))).step;
    },
  };
}

describe.each(["reset", "emailedSignIn"])("%s", (way) => {
  test("removes the factors of someone who only signed up with the address", async () => {
    const world = await setUp();
    await world.signUp();
    await world.addFactors();
    expect(await world[way]()).toBe("signed-in");
    const left = await factorsOf(world.ctx.db, (await world.ana()).id);
    expect(left).toEqual({ authenticator: false, passkeys: 0, recoveryCodesLeft: 0 });
  });

  const verify = async ({ ctx, link }) => verifyEmail(ctx, null, await link("verify-email"));
  test.each([
    ["an admin made the account", "create", () => undefined],
    ["the address was verified", "signUp", verify],
    ["it was verified once", "signUp", (world) => verify(world).then(() => world.update({ emailVerified: false }))],
    ["an admin set the address", "signUp", ({ update }) => update({ email: "other@example.com" })],
    ["the account has a console role", "signUp", ({ update }) => update({ consoleRoles: ["auditor"] })],
  ])("leaves the second step when %s", async (_, origin, happen) => {
    const world = await setUp();
    await world[origin]();
    await world.addFactors();
    await happen(world);
    expect(await world[way]()).toBe("second-step");
  });

  test("wins over an enrolment that was under way", async () => {
    const { ctx, ...world } = await setUp();
    await world.signUp();
    const stranger = await world.ana();
    await proveAuthenticator(ctx, stranger, codeOf(ctx, (await beginAuthenticator(ctx, stranger)).secret));
    await world[way]();
    await expect(enableAuthenticator(ctx, system, stranger)).rejects.toMatchObject({ code: "auth.invalid" });
  });
});
