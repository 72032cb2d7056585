import { once } from "node:events";
import { eq } from "drizzle-orm";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test } from "vitest";
import { mailServers, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { checkLink, issueLink } from "@/lib/links/links";
import { updateUser } from "@/lib/users/write-users";
import { checkCode, issueVerificationCode } from "@/lib/verification-codes/codes";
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

test("a console role ends the links and codes that such a server may have carried, for that user alone", async () => {
  const { ctx, addOrg, addUser } = await testInstance();
  const org = await addOrg("acme");
  async function mailedTo(name) {
    const { id } = await addUser(org, name);
    const [account] = await ctx.db.select().from(users).where(eq(users.id, id));
    const checks = [];
    for (const purpose of ["reset", "change-email"]) {
      const token = await issueLink(ctx, ctx.db, purpose, account, "new@acme.test");
      checks.push(() => checkLink(ctx, ctx.db, purpose, token));
    }
    for (const typed of [account.email, name.toUpperCase()]) {
      const subject = { orgId: org.id, purpose: "reset", typed, account };
      const code = await issueVerificationCode(ctx, ctx.db, subject);
      checks.push(() => checkCode(ctx, null, subject, code));
    }
    const outcomes = () =>
      Promise.all(
        checks.map((check) =>
          check().then(
            () => "works",
            ({ code }) => code,
          ),
        ),
      );
    return { id, outcomes };
  }
  const [ana, bob] = [await mailedTo("ana"), await mailedTo("bob")];

  await updateUser(ctx, system, ana.id, { consoleRoles: ["admin"] });
  expect(await ana.outcomes()).toEqual(["link.invalid", "link.invalid", "code.incorrect", "code.incorrect"]);
  expect(await bob.outcomes()).toEqual(["works", "works", "works", "works"]);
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
