import { once } from "node:events";
import { readdir, readFile, stat } from "node:fs/promises";
import path from "node:path";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test } from "vitest";
import { mailLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { testInstance } from "@/test/instance";
import { drained, eventually, mailingInstance, queuedJobs } from "@/test/jobs";
import { makeTempFolder } from "@/test/temp-folder";
import { queueMail } from "./queue-mail";

const letter = {
  to: "ana@example.com",
  subject: "Für 测试 Zoë",
  body: `<img src=x> & "more"`,
  action: { label: "Open", url: "http://localhost:3000/reset?token=live-token&next=%2Fadmin" },
  note: "Small print.",
};

/** An instance that has queued the letter for an SMTP server which behaves as `options` say. */
async function sendingTo(options, login = "") {
  const delivered = [];
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData: (stream, _session, done) => simpleParser(stream).then((mail) => done(null, delivered.push(mail) && "")),
    ...options,
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const instance = await testInstance({ SMTP_URL: `smtp://${login}127.0.0.1:${server.server.address().port}` });
  await instance.run(worker(mailLane));
  await queueMail(instance.ctx, instance.ctx.db, letter);
  return { ...instance, delivered };
}

const smtpError = (responseCode, text = "No") => Object.assign(new Error(text), { responseCode });

test("mail arrives as text and HTML, and what users typed stays text", async () => {
  const { ctx, mailbox } = await mailingInstance({ MAIL_FROM: "Acme <id@acme.test>" });
  await queueMail(ctx, ctx.db, letter);
  const mail = await mailbox.next(letter.to);
  expect(mail).toMatchObject({ subject: letter.subject, from: '"Acme" <id@acme.test>', links: [letter.action.url] });
  expect(mail.text).toContain(letter.body);
  expect(mail.html).toContain("&#60;img src=x&#62; &#38; &#34;more&#34;");
});

test("a line break in the subject adds no recipient", async () => {
  const { ctx, mailbox } = await mailingInstance();
  await queueMail(ctx, ctx.db, { ...letter, subject: "Hi\r\nBcc: eve@example.com" });
  expect(await mailbox.next(letter.to)).toMatchObject({ to: [letter.to], subject: "Hi Bcc: eve@example.com" });
});

test("mail waits, encrypted, while the server is down, and leaves when it is back", async () => {
  let down = true;
  const { ctx, delivered, logged } = await sendingTo({ onConnect: (_, done) => done(down ? smtpError(421) : null) });
  await eventually(async () => (await queuedJobs(ctx))[0].last_error);
  expect(JSON.stringify([await queuedJobs(ctx), logged])).not.toMatch(/live-token|ana@example/);
  down = false;
  await drained(ctx);
  expect(delivered).toHaveLength(1);
});

test("mail to an address that the server does not know is dropped, with a log line", async () => {
  const { ctx, logged } = await sendingTo({ onRcptTo: (_address, _session, done) => done(smtpError(550)) });
  await drained(ctx);
  expect(logged.join()).toContain("refused the recipient");
});

test.each([
  [550, "5.7.1 Unable to relay"],
  [550, "relay not permitted"],
  [553, "5.1.8 Domain does not exist"],
])("mail refused with %i %s is kept, because a setting can mend that", async (code, text) => {
  const { ctx } = await sendingTo({ onRcptTo: (_address, _session, done) => done(smtpError(code, text)) });
  await eventually(async () => (await queuedJobs(ctx)).every((job) => job.last_error));
  expect(await queuedJobs(ctx)).toMatchObject([{ last_error: expect.stringContaining(text) }]);
});

test("the user and password in SMTP_URL are decoded", async () => {
  const onAuth = ({ username, password }, _, done) => done(null, { user: username === "a@b" && password === "p/ss" });
  const { ctx, delivered } = await sendingTo({ authOptional: false, allowInsecureAuth: true, onAuth }, "a%40b:p%2Fss@");
  await drained(ctx);
  expect(delivered).toHaveLength(1);
});

test("without SMTP_URL, mail goes to a private file that the log names", async () => {
  const folder = await makeTempFolder();
  onTestFinished(folder.remove);
  const { ctx, run, logged } = await testInstance({ GATEHOUSE_DATA_DIR: folder.path });
  await run(worker(mailLane));
  await queueMail(ctx, ctx.db, letter);
  await drained(ctx);

  const names = await readdir(path.join(folder.path, "mail"));
  expect(names).toEqual([expect.stringMatching(/\.eml$/)]);
  const file = path.join(folder.path, "mail", names[0]);
  expect((await simpleParser(await readFile(file))).text).toContain(letter.action.url);
  expect((await stat(file)).mode & 0o777).toBe(0o600);
  expect(logged.join()).toContain(file);
  expect(logged.join()).not.toContain("live-token");
});
