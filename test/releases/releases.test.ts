import { createReadStream, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { createLocalJWKSet, jwtVerify } from "jose";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseConfig } from "@/lib/config";
import { backUpInstance, restoreInstance } from "@/lib/instance/backups";
import { checkSecret } from "@/lib/instance/check-secret";
import { mailLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { createDatabase } from "../database";
import { codeOf } from "../factors";
import { openInstance, SECRET } from "../instance";
import { holderOf, login } from "../portal";
import { startMailbox } from "../smtp";

const here = (name: string) => path.join(import.meta.dirname, name);
const versions = readdirSync(import.meta.dirname).flatMap((name) => /^(.+)\.backup$/.exec(name)?.[1] ?? []);
const backupOf = (version: string) => ({ name: version, open: () => createReadStream(here(`${version}.backup`)) });

test.each(versions)("an instance of %s carries on where it was", async (version) => {
  const { madeAt, url, app, user, authenticator, tokens, events } = JSON.parse(
    readFileSync(here(`${version}.json`), "utf8"),
  );
  const database = await createDatabase();
  await restoreInstance(parseConfig({ DATABASE_URL: database.url, GATEHOUSE_SECRET: SECRET }), backupOf(version));

  // Back to when its sessions and tokens were alive.
  vi.setSystemTime(madeAt);
  onTestFinished(() => void vi.useRealTimers());
  const mailbox = await startMailbox();
  onTestFinished(mailbox.close);
  const instance = await openInstance({ GATEHOUSE_URL: url, SMTP_URL: mailbox.url }, database);
  onTestFinished(instance.close);
  const { ctx, call } = instance;
  await checkSecret(ctx);
  expect(await instance.events()).toHaveLength(events);

  expect((await call(user, "/api/get-account")).data).toMatchObject({ name: "zoe", displayName: "Zoë 陈" });
  for (const proof of [
    { mfaType: "app", passcode: codeOf(ctx, authenticator.secret) },
    { recoveryCode: authenticator.recoveryCode },
  ]) {
    const first = await login(instance, { application: app.name, username: "zoe", password: user.password });
    expect(await call(holderOf(first), "/api/login", proof)).toMatchObject({ step: "signed-in" });
  }

  const keys = createLocalJWKSet((await call(undefined, "/.well-known/jwks")).response.json());
  const refresh = new URLSearchParams({ grant_type: "refresh_token", refresh_token: tokens.refresh }).toString();
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const renewed = await call(app, "/api/login/oauth/access_token", refresh, { headers });
  for (const token of [tokens.access, renewed.access_token]) {
    expect((await jwtVerify(token, keys, { issuer: url })).payload.name).toBe("zoe");
  }

  const helpdesk = {
    headers: { authorization: `Basic ${btoa(`helpdesk:${ctx.vault.derive("demo client secret").slice(0, 40)}`)}` },
  };
  const allows = async (query, ...request) =>
    (await call(helpdesk, `/api/enforce?${query}`, request)).data.includes(true);
  expect(await allows("owner=northwind", "northwind/ana", "tickets", "write")).toBe(true);
  expect(await allows("owner=northwind", "northwind/ana", "refunds", "approve")).toBe(false);
  expect(await allows("enforcerId=northwind/orders-api", "ledger-sync", "/invoices/7", "GET")).toBe(true);

  expect((await call(app, "/api/add-role", { owner: "acme", name: "seller" })).status).toBe("ok");
  const waiting = await ctx.pool.query("select from deliveries where event = 'add-role' and state = 'pending'");
  expect(waiting.rowCount).toBe(2);

  await instance.run(worker(mailLane));
  expect((await mailbox.next("zoe@example.com", /Still waiting/)).text).toContain("Queued at backup.");
});

test("a restore needs the original secret, unless told to go without", async () => {
  const database = await createDatabase();
  const config = parseConfig({ DATABASE_URL: database.url, GATEHOUSE_SECRET: "some other instance's secret" });
  await expect(restoreInstance(config, backupOf("0.1.0"))).rejects.toThrow("GATEHOUSE_SECRET is not the secret");
  const nowhere = parseConfig({ GATEHOUSE_DATA_DIR: here("nowhere") });
  await expect(restoreInstance(nowhere, backupOf("0.1.0"))).rejects.toThrow("needs its instance's secret");

  await restoreInstance(config, backupOf("0.1.0"), { newSecret: true });
  const instance = await openInstance({}, database);
  onTestFinished(instance.close);
  expect((await instance.ctx.pool.query("select from secret_check")).rowCount).toBe(0);
  expect((await login(instance, { email: "owner@example.com" })).status).toBe("ok");
});

test("a backup says whether the secret at hand would restore it", async () => {
  const database = await createDatabase();
  onTestFinished(database.drop);
  const configWith = (secret) => parseConfig({ DATABASE_URL: database.url, GATEHOUSE_SECRET: secret });
  await restoreInstance(configWith(SECRET), backupOf("0.1.0"));
  const backUpWith = (secret) => backUpInstance(configWith(secret), async (bytes) => void (await buffer(bytes)));
  expect(await backUpWith(SECRET)).toEqual({ secretFits: true });
  expect(await backUpWith("some other instance's secret")).toEqual({ secretFits: false });
});
