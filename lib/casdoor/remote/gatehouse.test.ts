import { afterAll, expect, test } from "vitest";
import { mailLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { createOutbound } from "@/lib/outbound/outbound";
import { CALLBACK, openOidc } from "@/test/oidc";
import { PASSWORD, withOwner } from "@/test/portal";
import { startMailbox } from "@/test/smtp";
import { createCasdoorClient } from "./client";

const mailbox = await startMailbox();
const iam = await openOidc({ ...withOwner, SMTP_URL: mailbox.url });
const outbound = createOutbound(["127.0.0.1/32"]);
await iam.run(worker(mailLane));
afterAll(async () => {
  await iam.close();
  await Promise.all([mailbox.close(), outbound.close()]);
});

async function addClient(fields = {}) {
  const { name: application, clientId, clientSecret } = await iam.addClient(fields);
  const app = { organization: "acme", application, clientId, clientSecret, redirectUri: CALLBACK };
  return createCasdoorClient({ ...app, url: iam.url, fetch: outbound.fetch });
}

const mailedCode = async (address) => /\b\d{6}\b/.exec((await mailbox.next(address)).text)[0];

test.each(["JWT", "JWT-Empty", "JWT-Standard"])("a password gives the person in the format %s", async (tokenFormat) => {
  const client = await addClient({ tokenFormat });
  const { id, name, email } = await iam.addPerson({ password: PASSWORD, displayName: "测试 Zoë" });
  const person = { id, username: name, displayName: "测试 Zoë", email, emailVerified: false };
  expect(await client.signIn(email, PASSWORD)).toMatchObject({ step: "signed-in", person });
  await expect(client.signIn(email, "not-the-one")).rejects.toMatchObject({ code: "sign_in.incorrect" });
});

test("sign-up takes the mailed code, and an unverified address is not a sign-in", async () => {
  const client = await addClient({ requireVerifiedEmail: true });
  expect(await client.application()).toMatchObject({ allowSignUp: true, signUpNeedsCode: true });
  const email = "new@example.com";
  await client.sendSignUpCode(email);
  const step = await client.signUp({
    email,
    password: PASSWORD,
    displayName: "New",
    emailCode: await mailedCode(email),
  });
  expect(step).toMatchObject({ step: "signed-in", person: { email, emailVerified: true } });
  const { name } = await iam.addPerson({ password: PASSWORD });
  expect(await client.signIn(name, PASSWORD)).toEqual({ step: "verify-email" });
});

test.each(["name", "email"])("a password is reset from the account's %s", async (field) => {
  const client = await addClient();
  const user = await iam.addPerson({ password: PASSWORD, emailVerified: true });
  await client.sendResetCode(user[field]);
  const ticket = await client.verifyResetCode(user[field], await mailedCode(user.email));
  await expect(client.setPassword(ticket, "password")).rejects.toMatchObject({ code: "password.common" });
  await client.setPassword(ticket, "another-otter-77-harbour");
  expect((await client.signIn(user.name, "another-otter-77-harbour")).step).toBe("signed-in");
});

test("an application that asks for consent is not a sign-in", async () => {
  const [client, user] = [await addClient({ askConsent: true }), await iam.addPerson({ password: PASSWORD })];
  expect(await client.signIn(user.name, PASSWORD)).toEqual({ step: "consent" });
});

test("a hand-over's code works once", async () => {
  const [client, user] = [await addClient(), await iam.addPerson()];
  const { url, state, verifier } = await client.handOver();
  const { searchParams } = (await iam.visit(user, url)).location;
  expect(searchParams.get("state")).toBe(state);
  const exchange = () => client.exchangeCode(searchParams.get("code"), verifier);
  expect((await exchange()).id).toBe(user.id);
  await expect(exchange()).rejects.toMatchObject({ code: "iam.code_refused" });
});
