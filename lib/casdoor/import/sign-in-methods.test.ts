import { text } from "node:stream/consumers";
import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { openInstance } from "@/test/instance";
import { exportInitData } from "../export/export-init-data";
import { importInitData } from "./import-init-data";
import { reportLines } from "./report";

const { ctx, close } = await openInstance();
afterAll(close);

const byCode = (rule) => ({ signinMethods: [{ name: "Verification code", rule }] });

test.each([
  { name: "silent", given: {}, mailed: false, warns: false },
  { name: "old-field", given: { enableCodeSignin: true }, mailed: true, warns: false },
  {
    name: "list-wins",
    given: { enableCodeSignin: true, signinMethods: [{ name: "Password" }] },
    mailed: false,
    warns: false,
  },
  { name: "email", given: byCode("Email only"), mailed: true, warns: false },
  { name: "both", given: byCode("All"), mailed: true, warns: true },
  { name: "phone", given: byCode("Phone only"), mailed: false, warns: true },
])("sign-in by code is imported and exported: $name", async ({ name, given, mailed, warns }) => {
  const file = { applications: [{ owner: "admin", name, organization: "built-in", ...given }] };
  const report = await importInitData(ctx, system, JSON.stringify(file));
  expect(reportLines(report).join("\n").includes("texted code")).toBe(warns);
  const { applications } = JSON.parse(await exportInitData(ctx, system, {}, text));
  expect(applications.find((each) => each.name === name).enableCodeSignin).toBe(mailed);
});
