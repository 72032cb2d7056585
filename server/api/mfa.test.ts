import { decodeJwt } from "jose";
import { TOTP } from "otpauth";
import { afterAll, describe, expect, test } from "vitest";
import { CALLBACK, openOidc } from "@/test/oidc";
import { holderOf, login, PASSWORD } from "@/test/portal";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, call } = oidc;
const manager = await oidc.addClient({ apiAccess: "manage" });

/** Enrolment spends the current code, so a sign-in right after it takes the next one. */
const codeOf = (secret, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: ctx.now().getTime() + steps * 30_000 });
const about = (name, owner = "acme") => ({ owner, name, mfaType: "app" });
const setup = (who, stage, body, options?) => call(who, `/api/mfa/setup/${stage}`, body, options);
const account = (reply) => call(holderOf(reply), "/api/get-account");
const codeLogin = ({ clientId }) => `/api/login?clientId=${clientId}&redirectUri=${CALLBACK}&scope=openid`;

async function enrol(who, body) {
  const { secret, recoveryCodes } = (await setup(who, "initiate", body)).data;
  await setup(who, "verify", { ...body, passcode: codeOf(secret) });
  return { secret, recoveryCodes, enabled: await setup(who, "enable", body) };
}

let made = 0;
async function addMember(org = oidc.org, by = manager) {
  const name = `member-${++made}`;
  await call(by, "/api/add-user", { owner: org.name, name, password: PASSWORD });
  return { name, firstStep: () => login(oidc, { application: by.name, username: name }) };
}

async function addEnrolled() {
  const member = await addMember();
  return { ...member, ...(await enrol(manager, about(member.name))) };
}

describe("NextMfa", () => {
  test("a password opens no session, and a code then does, once", async () => {
    const { name, secret, firstStep } = await addEnrolled();
    const first = await firstStep();
    expect(first).toMatchObject({ data: "NextMfa", data2: [{ mfaType: "app", isPreferred: true, secret: "" }] });
    expect(await account(first)).toMatchObject({ http: 401 });

    const send = (who, passcode) => call(who, "/api/login", { mfaType: "app", passcode });
    const passcode = codeOf(secret, 1);
    expect(await send(undefined, passcode)).toMatchObject({ code: "sign_in.expired" });
    expect(await send(holderOf(first), "wrong")).toMatchObject({ code: "factor.wrong_code" });
    const second = await send(holderOf(first), passcode);
    expect(second).toMatchObject({ data: `acme/${name}`, step: "signed-in" });
    expect(await account(second)).toMatchObject({ name });
    expect(await send(holderOf(await firstStep()), passcode)).toMatchObject({ code: "factor.used_code" });
  });

  test("a recovery code ends in an authorization code, for the application that began", async () => {
    const { name, recoveryCodes } = await addEnrolled();
    const first = await call(undefined, codeLogin(manager), { type: "code", username: name, password: PASSWORD });
    expect(first.data).toBe("NextMfa");
    const body = { type: "code", recoveryCode: recoveryCodes[0] };
    expect(await call(holderOf(first), codeLogin(await oidc.addClient()), body)).toMatchObject({
      code: "sign_in.expired",
    });

    const { data: code } = await call(holderOf(first), codeLogin(manager), body);
    const reply = await fetch(`${oidc.url}/api/login/oauth/access_token`, {
      method: "POST",
      headers: manager.headers,
      body: new URLSearchParams({ grant_type: "authorization_code", code, redirect_uri: CALLBACK }),
    });
    expect(decodeJwt((await reply.json()).id_token).amr).toEqual(expect.arrayContaining(["pwd", "mfa"]));
  });

  test("the first step alone can neither replace nor remove the factor", async () => {
    const { name, firstStep } = await addEnrolled();
    const half = holderOf(await firstStep());
    expect(await setup(half, "initiate", about(name))).toMatchObject({ http: 401 });
    expect(await call(half, "/api/delete-mfa", about(name))).toMatchObject({ http: 401 });
  });
});

describe("RequiredMfa", () => {
  test("mfaItems require it, and the pending sign-in enrols its own user and nobody else", async () => {
    const org = await oidc.addOrg("strict");
    const app = await oidc.addClient({ apiAccess: "manage" }, org);
    const read = async () => (await call(app, "/api/get-organization?id=admin/strict")).data;
    const edit = async (fields) =>
      call(app, "/api/update-organization?id=admin/strict", { ...(await read()), ...fields });
    await edit({ mfaItems: [{ name: "app", rule: "Required" }] });
    const [{ name, firstStep }, other] = [await addMember(org, app), await addMember(org, app)];

    const first = await firstStep();
    expect(first).toMatchObject({ data: "RequiredMfa", step: "enrol" });
    expect(await account(first)).toMatchObject({ http: 401 });
    expect(await setup(holderOf(first), "initiate", about(other.name, "strict"))).toMatchObject({ http: 401 });
    const foreign = { headers: { ...holderOf(first).headers, origin: "https://elsewhere.example" } };
    expect(await setup(foreign, "initiate", about(name, "strict"))).toMatchObject({ code: "auth.cross_origin" });
    const { enabled } = await enrol(holderOf(first), about(name, "strict"));
    expect(await account(enabled)).toMatchObject({ name });

    // Someone else who knows the password cannot finish on this person's proof.
    const [own, rival, body] = [await other.firstStep(), await other.firstStep(), about(other.name, "strict")];
    const { secret } = (await setup(holderOf(own), "initiate", body)).data;
    await setup(holderOf(own), "verify", { ...body, passcode: codeOf(secret) });
    expect(await setup(holderOf(rival), "enable", body)).toMatchObject({ code: "factor.no_setup" });
    expect(await setup(holderOf(own), "enable", body)).toMatchObject({ step: "signed-in" });

    await edit({ twoStepRequiredOf: "admins" });
    await edit({ displayName: "Strict" });
    expect(await read()).toMatchObject({ twoStepRequiredOf: "admins", mfaItems: [{ rule: "Optional" }] });
  });
});

describe("setting up", () => {
  test("only the server's secret counts, and only once a code has proven it", async () => {
    const { name, firstStep } = await addMember();
    const chosen = { ...about(name), secret: "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP" };
    await setup(manager, "initiate", chosen);
    const proof = { ...chosen, passcode: codeOf(chosen.secret) };
    expect(await setup(manager, "verify", proof)).toMatchObject({ code: "factor.wrong_code" });
    expect(await setup(manager, "enable", chosen)).toMatchObject({ code: "factor.no_setup" });
    expect(await setup(manager, "initiate", { ...chosen, mfaType: "sms" })).toMatchObject({ http: 400 });
    expect(await firstStep()).toMatchObject({ step: "signed-in" });
  });

  test("neither a person's token nor a lesser admin may", async () => {
    const person = await oidc.addPerson({ roles: ["admin"] });
    const { access_token } = await oidc.signIn(manager, person);
    const bearer = { headers: { authorization: `Bearer ${access_token}` } };
    for (const who of [bearer, await oidc.addPerson({ roles: ["user-manager"] })]) {
      expect(await setup(who, "initiate", about(person.name))).toMatchObject({ http: 403 });
      expect(await call(who, "/api/delete-mfa", about(person.name))).toMatchObject({ http: 403 });
    }
  });

  test("people set up and remove their own, after a recent sign-in", async () => {
    const person = await oidc.addPerson();
    expect((await enrol(person, about(person.name))).enabled).toMatchObject({ data: "OK" });
    expect(await call(person, "/api/delete-mfa", about(person.name))).toMatchObject({ status: "ok", data: [] });
    oidc.advance(16 * 60_000);
    expect(await setup(person, "initiate", about(person.name))).toMatchObject({ code: "account.stale_sign_in" });
  });
});
