import { once } from "node:events";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test } from "vitest";
import { mailServers } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { testInstance } from "@/test/instance";
import { mailingInstance } from "@/test/jobs";
import { startMailbox } from "@/test/smtp";
import { queueMail } from "./queue-mail";
import { sendTestMail } from "./send-test-mail";
import { createMailServer, updateMailServer } from "./servers";

const local = { host: "127.0.0.1", security: "none", fromAddress: "id@acme.test" };

async function ownMailbox(ctx, org) {
  const own = await startMailbox();
  onTestFinished(own.close);
  await createMailServer(ctx, system, { ...local, orgId: org.id, port: Number(new URL(own.url).port) });
  return own;
}

test("an organization's server carries its mail, but none to someone with a console role", async () => {
  const { ctx, mailbox, addOrg, addUser } = await mailingInstance();
  const org = await addOrg("acme");
  const own = await ownMailbox(ctx, org);
  const [ana, boss] = [await addUser(org, "ana"), await addUser(org, "boss", { roles: ["auditor"] })];
  for (const { email } of [ana, boss])
    await queueMail(ctx, ctx.db, { to: email, subject: "Hi", body: "", note: "" }, org.id);

  expect((await own.next(ana.email)).from).toBe("id@acme.test");
  await mailbox.next(boss.email);
  expect([own.all(boss.email), mailbox.all(ana.email)]).toEqual([[], []]);
});

test("a private address is not reached", async () => {
  const { ctx, builtIn } = await testInstance({ GATEHOUSE_URL: "https://id.example.com" });
  const own = await ownMailbox(ctx, builtIn);
  await expect(sendTestMail(ctx, system, builtIn.id, "a@acme.test")).rejects.toMatchObject({
    code: "outbound.blocked",
  });
  expect(own.all("a@acme.test")).toEqual([]);
});

test("a test mail names a wrong password, and no password is sent when STARTTLS is missing", async () => {
  const { ctx, builtIn } = await testInstance();
  const tried = [];
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ password }, _, done) => done(null, { user: tried.push(password) && password === "right" }),
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const { port } = server.server.address();
  const send = () => sendTestMail(ctx, system, builtIn.id, "a@acme.test");

  await createMailServer(ctx, system, { ...local, orgId: builtIn.id, port, username: "id", password: "wrong" });
  await expect(send()).rejects.toThrow("refused the username or password");
  await updateMailServer(ctx, system, builtIn.id, { password: "right" });
  await send();
  await updateMailServer(ctx, system, builtIn.id, { security: "starttls", password: "private" });
  await expect(send()).rejects.toThrow("encrypted connection");
  expect(tried).toEqual(["wrong", "right"]);
});

test("the API shows it as an Email provider, whose password stays sealed and goes to no other host", async () => {
  const { ctx, call, addOrg, addApp, events } = await testInstance();
  const app = await addApp(await addOrg("acme"), "shop", { apiAccess: "manage" });
  const stranger = await addApp(await addOrg("other"), "other", { apiAccess: "manage" });
  const id = { owner: "acme", name: "post" };
  const provider = {
    ...id,
    category: "Email",
    type: "Default",
    host: "smtp.acme.test",
    port: 465,
    clientId: "id@acme.test",
  };
  const update = (who, body) => call(who, "/api/update-provider?id=acme/post", body);

  expect((await call(app, "/api/add-provider", { ...provider, clientSecret: "s3cret-pass" })).status).toBe("ok");
  expect((await call(app, "/api/add-provider", { ...provider, name: "second" })).code).toBe("mail_server.exists");
  const { data } = await call(app, "/api/get-provider?id=acme/post");
  expect(data).toMatchObject({ ...provider, clientSecret: "***", clientId2: "id@acme.test", security: "tls" });
  expect((await call(app, "/api/get-providers?owner=acme")).data).toEqual([data]);
  expect(JSON.stringify([await events(), await ctx.db.select().from(mailServers)])).not.toContain("s3cret-pass");

  expect((await update(app, data)).data).toBe("Unaffected");
  expect((await update(app, { ...data, host: "smtp.other.test" })).code).toBe("mail_server.password_needed");
  expect((await update(stranger, { displayName: "Mine" })).http).toBe(403);
  expect((await call(stranger, "/api/get-provider?id=acme/post")).http).toBe(403);
  expect((await call(stranger, "/api/delete-provider", id)).http).toBe(403);
  await call(app, "/api/delete-provider", id);
  expect((await call(app, "/api/get-providers?owner=acme")).data).toEqual([]);
});
