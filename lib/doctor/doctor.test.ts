import { once } from "node:events";
import { readdir } from "node:fs/promises";
import { createServer } from "node:http";
import pg from "pg";
import { SMTPServer } from "smtp-server";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { checkSecret } from "@/lib/instance/check-secret";
import { createDatabase } from "@/test/database";
import { openInstance, testInstance } from "@/test/instance";
import { makeTempFolder } from "@/test/temp-folder";
import { diagnose } from "./diagnose";

async function serve(handle) {
  const server = createServer(handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

async function stranger(handle) {
  const { server, url } = await serve(handle);
  onTestFinished(() => void server.close());
  return url;
}

const proxy = await serve((request, response) => instance.api.routing(request, response));
const instance = await openInstance({ GATEHOUSE_URL: proxy.url });
await instance.api.ready();
await checkSecret(instance.ctx);
await instance.addUser(instance.builtIn, "olga", { roles: ["owner"] });

const smtp = new SMTPServer({
  disabledCommands: ["STARTTLS"],
  disableReverseLookup: true,
  closeTimeout: 100,
  onAuth: ({ password }, _session, done) =>
    password === "right" ? done(null, { user: "mailer" }) : done(new Error(`${password} is wrong`)),
});
await once(smtp.listen(0, "127.0.0.1"), "listening");
const smtpUrl = (password) => `smtp://mailer:${password}@127.0.0.1:${smtp.server.address().port}`;

afterAll(async () => {
  proxy.server.close();
  smtp.close();
  await instance.close();
});

/** What is amiss in a sound deployment, once `changes` are made to its settings. */
async function complaints(changes = {}) {
  const diagnoses = await diagnose({
    GATEHOUSE_URL: proxy.url,
    DATABASE_URL: instance.databaseUrl,
    GATEHOUSE_SECRET: "a secret for tests, and for nothing else",
    SMTP_URL: smtpUrl("right"),
    MAIL_FROM: "id@example.com",
    ...changes,
  });
  expect(JSON.stringify(diagnoses)).not.toContain("hunter2");
  return diagnoses.flatMap(({ subject, findings }) =>
    findings.filter(({ level }) => level !== "ok").map(({ level, text }) => `${subject} ${level}: ${text}`),
  );
}

const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("a sound deployment has nothing to fix", async () => {
  expect(await complaints()).toEqual([]);
});

test.each([
  ["a malformed setting", { PORT: "eighty" }, /^Settings problem: PORT must/],
  ["a missing folder", { GATEHOUSE_POLICY_DIR: "no-such-folder" }, /^Settings problem: GATEHOUSE_POLICY_DIR/],
  ["another secret", { GATEHOUSE_SECRET: "hunter2 hunter2 hunter2" }, /^Database problem: GATEHOUSE_SECRET is not/],
  ["no mail server", { SMTP_URL: "" }, /^Mail warning: .*set SMTP_URL/],
  ["a wrong mail password", { SMTP_URL: smtpUrl("hunter2") }, /^Mail problem: .*refuses the user or password/],
  ["the default sender", { MAIL_FROM: "" }, /^Mail warning: .*set MAIL_FROM/],
])("%s is named", async (_, changes, pattern) => {
  expect(await complaints(changes)).toEqual(saying(pattern));
});

test("when every server hangs up, each is reported", async () => {
  const { server, url } = await serve();
  onTestFinished(() => void server.close());
  server.on("connection", (socket) => socket.destroy());
  const { host } = new URL(url);
  const changes = {
    GATEHOUSE_URL: `https://${host}`,
    DATABASE_URL: `postgres://user:hunter2@${host}/gatehouse`,
    SMTP_URL: `smtps://user:hunter2@${host}`,
  };
  expect(await complaints(changes)).toEqual(
    saying(
      /^Settings warning: .*GATEHOUSE_TRUST_PROXY/,
      /^Database problem: .*DATABASE_URL/,
      /^Mail problem: .*SMTP_URL/,
      /^Address problem: .*cannot be reached/,
    ),
  );
});

test.each([
  ["another site", (_, response) => response.end("<html>"), /not as Gatehouse/],
  ["a redirect", (_, response) => response.writeHead(301, { location: proxy.url }).end(), /a redirect/],
  ["a node with another address", (...exchange) => instance.api.routing(...exchange), /same GATEHOUSE_URL/],
])("a public address that leads to %s is a problem", async (_, handle, pattern) => {
  expect(await complaints({ GATEHOUSE_URL: await stranger(handle) })).toEqual(saying(pattern));
});

test("a remote IAM must be an identity server", async () => {
  const IAM_URL = await stranger((_, response) => response.writeHead(404).end());
  expect(await complaints({ IAM_URL, IAM_CLIENT_ID: "id", IAM_CLIENT_SECRET: "hunter2" })).toEqual(
    saying(/no owner/, /^IAM problem: .*correct IAM_URL/),
  );
});

test("jobs that nobody runs, and a newer database, are problems", async () => {
  const { ctx, databaseUrl: DATABASE_URL } = await testInstance();
  await ctx.pool.query("select graphile_worker.add_job('any', run_at => now() - interval '1 hour')");
  expect(await complaints({ DATABASE_URL })).toEqual(saying(/no owner/, /^Database problem: Jobs.*\(1 of them\)/));
  await ctx.pool.query("insert into drizzle.__drizzle_migrations (hash, created_at) values ('next', 99999999999999)");
  expect(await complaints({ DATABASE_URL })).toEqual(saying(/^Database problem: .*newer/));
});

test("an empty database and an empty data folder are left empty", async () => {
  const [database, folder] = [await createDatabase(), await makeTempFolder()];
  onTestFinished(() => database.drop().then(folder.remove));
  expect(await complaints({ DATABASE_URL: database.url })).toEqual(saying(/the next start migrates it/));
  const client = new pg.Client(database.url);
  await client.connect();
  const tables = await client.query("select from pg_stat_user_tables").finally(() => client.end());
  expect(tables.rowCount).toBe(0);

  expect(await complaints({ DATABASE_URL: "", GATEHOUSE_DATA_DIR: folder.path })).toEqual(saying(/No embedded/));
  expect(await readdir(folder.path)).toEqual([]);
});
