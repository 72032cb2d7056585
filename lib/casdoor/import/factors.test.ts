import { randomUUID } from "node:crypto";
import { text } from "node:stream/consumers";
import { eq } from "drizzle-orm";
import { TOTP } from "otpauth";
import { afterAll, expect, test } from "vitest";
import { passkeys, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { useAuthenticatorCode } from "@/lib/factors/authenticator";
import { factorsOf } from "@/lib/factors/factors-of";
import { useRecoveryCode } from "@/lib/factors/recovery-codes";
import { openInstance, testInstance } from "@/test/instance";
import { exportInitData } from "../export/export-init-data";
import { importInitData } from "./import-init-data";
import { changedAnything, reportLines } from "./report";

const { ctx, close } = await openInstance();
afterAll(close);

const SECRET = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";
const app = { preferredMfaType: "app", totpSecret: SECRET };
const codeAt = (at) => new TOTP({ secret: SECRET }).generate({ timestamp: at.now().getTime() });
const userNamed = async (name, at = ctx) => (await at.db.select().from(users).where(eq(users.name, name)))[0];
const exported = (secrets) => exportInitData(ctx, system, { secrets }, text);

function bring(user) {
  const file = { organizations: [{ name: "mill" }], users: [{ owner: "mill", ...user }] };
  return importInitData(ctx, system, JSON.stringify(file));
}

test("an app and its recovery codes keep working, and importing again revives no spent code", async () => {
  const spare = randomUUID();
  const row = { name: "ada", ...app, recoveryCodes: [spare] };
  await bring(row);
  const ada = await userNamed("ada");
  expect(ada.disabled).toBe(false);
  await useAuthenticatorCode(ctx, ada, codeAt(ctx));
  await useRecoveryCode(ctx, system, ada, spare);

  expect(changedAnything(await bring(row))).toBe(false);
  await expect(useRecoveryCode(ctx, system, ada, spare)).rejects.toMatchObject({ code: "factor.wrong_recovery_code" });
});

test("someone who is here with one step gets the file's app", async () => {
  await bring({ name: "bo" });
  const report = await bring({ name: "bo", totpSecret: SECRET.toLowerCase(), recoveryCodes: ["1234", 7] });
  expect(reportLines(report).join("\n")).toMatch(/differs in second step[^]*Recovery codes that are not valid/);
  expect(await factorsOf(ctx.db, (await userNamed("bo")).id)).toMatchObject({
    authenticator: true,
    recoveryCodesLeft: 0,
  });
});

test.each([
  { name: "by-sms", preferredMfaType: "sms", mfaPhoneEnabled: true },
  { name: "by-mail", mfaEmailEnabled: true },
  { name: "masked", totpSecret: "***" },
  { name: "broken", totpSecret: { not: "text" } },
])("a second step that cannot be brought disables: $name", async (row) => {
  expect(reportLines(await bring(row)).join("\n")).toContain("their second step is not imported");
  expect(await userNamed(row.name)).toMatchObject({ disabled: true });
});

test("an export carries factors only with its secrets, and never leaves anyone with one step", async () => {
  const spare = randomUUID();
  await bring({ name: "cy", ...app, recoveryCodes: [spare] });
  await bring({ name: "di" });
  const key = { name: "Laptop", credentialId: "id", publicKey: "key" };
  await ctx.db.insert(passkeys).values({ userId: (await userNamed("di")).id, ...key });
  const [open, masked] = [await exported(true), await exported(false)];
  expect(masked).not.toMatch(new RegExp(`${SECRET}|recoveryCodeHashes`));
  expect(changedAnything(await importInitData(ctx, system, masked))).toBe(false);

  const { ctx: there } = await testInstance();
  await importInitData(there, system, open);
  const cy = await userNamed("cy", there);
  await useAuthenticatorCode(there, cy, codeAt(there));
  await useRecoveryCode(there, system, cy, spare);
  expect([cy.disabled, (await userNamed("di", there)).disabled]).toEqual([false, true]);
});

test("an organization's requirement comes in, goes out, and is not lifted by Casdoor's file", async () => {
  const organizations = [
    { name: "strict", mfaItems: [{ name: "sms", rule: "Required" }] },
    { name: "lax", mfaItems: [{ name: "app", rule: "Prompted" }] },
    { name: "ours", twoStepRequiredOf: "admins" },
  ];
  const report = await importInitData(ctx, system, JSON.stringify({ organizations }));
  expect(reportLines(report).join("\n")).toContain("a passkey is required instead");
  await importInitData(ctx, system, JSON.stringify({ organizations: [{ name: "strict", mfaItems: [] }] }));
  expect(JSON.parse(await exported(false)).organizations.filter(({ name }) => name !== "mill")).toMatchObject([
    { name: "built-in" },
    { name: "lax", twoStepRequiredOf: "nobody" },
    { name: "ours", twoStepRequiredOf: "admins" },
    { name: "strict", twoStepRequiredOf: "everyone", mfaItems: [{ name: "app", rule: "Required" }] },
  ]);
});
