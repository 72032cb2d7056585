import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { keyPairs } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { makeMaterial } from "@/lib/signing-keys/material";
import { testInstance } from "@/test/instance";
import { login } from "@/test/portal";
import { exportInitData } from "../export/export-init-data";
import { importInitData } from "./import-init-data";
import { changedAnything, reportLines } from "./report";

const sample = path.resolve(import.meta.dirname, "../../../../shared/samples/init_data.json");

test.runIf(existsSync(sample))("the sample imports, and its users sign in with their old passwords", async () => {
  const instance = await testInstance();
  const file = readFileSync(sample);
  const report = await importInitData(instance.ctx, system, file);
  const skipped = report.entries.filter(({ outcome }) => outcome === "skipped");
  expect(skipped.map(({ section, id }) => `${section} ${id}`.trim()).sort()).toEqual([
    "payments",
    "products",
    "providers row 1",
    "users no-such-org/u-stray",
    "users row 12",
  ]);
  expect(reportLines(report).join("\n")).not.toMatch(/correct-horse|fake-|sample-secret/);

  const withUuids = JSON.parse(file.toString()).users.filter(({ id }) => id?.length === 36);
  expect(withUuids).toHaveLength(8);
  const app = { headers: { authorization: `Basic ${btoa("orchard-client:sample-secret-not-for-production")}` } };
  for (const { name, id } of withUuids) {
    const body = { organization: "orchard", application: "orchard-web", username: name, password: "correct-horse" };
    expect(await login(instance, body), name).toMatchObject({ status: "ok" });
    expect((await instance.call(app, `/api/get-user?id=orchard/${name}`)).data.id).toBe(id);
  }
  const may = async (name) =>
    (await instance.call(app, "/api/enforce?owner=orchard", [`orchard/${name}`, "harvest", "read"])).data;
  expect([await may("u-bcrypt"), await may("u-argon2"), await may("u-django")]).toEqual([[true], [true], [false]]);
  expect(changedAnything(await importInitData(instance.ctx, system, file))).toBe(false);
});

test.runIf(existsSync(sample))("the sample's export imports into an empty instance, and exports the same", async () => {
  const exported = ({ ctx }) => exportInitData(ctx, system, { secrets: true }, text);
  const { ctx } = await testInstance();
  await importInitData(ctx, system, readFileSync(sample));
  // Test instances are all given the same generated keys, as real ones are not.
  for (const { kid } of await ctx.db.select().from(keyPairs)) {
    const material = await makeMaterial(ctx, "own", { type: "es256" });
    await ctx.db.update(keyPairs).set(material).where(eq(keyPairs.kid, kid));
  }
  const first = await exported({ ctx });
  expect(first).toContain("orchard-web");

  const target = await testInstance();
  await importInitData(target.ctx, system, first);
  expect(await exported(target)).toBe(first);
});
