import { exportJWK, generateKeyPair, UnsecuredJWT } from "jose";
import { afterAll, afterEach, describe, expect, onTestFinished, test } from "vitest";
import { createOutbound } from "@/lib/outbound/outbound";
import { startCasdoorStandIn } from "@/test/casdoor-stand-in";
import { error, ok } from "@/test/casdoor-stand-in/state";
import { createCasdoorClient } from "./client";

const password = "marble-otter-52-lantern";
const redirectUri = "https://portal.example/callback";
const outbound = createOutbound(["127.0.0.1/32"]);
const iam = await startCasdoorStandIn({ redirectUri });
afterAll(() => Promise.all([iam.close(), outbound.close()]));
afterEach(() => {
  iam.fail();
  iam.requests.length = 0;
  for (const path of Object.keys(iam.overrides)) iam.overrides[path] = undefined;
});

function clientOf({ url, organization, application, clientId, clientSecret }, settings = {}) {
  const given = { url, organization, application, clientId, clientSecret, redirectUri, fetch: outbound.fetch };
  return createCasdoorClient({ ...given, ...settings });
}

const client = clientOf(iam);
const addUser = (fields = {}) => iam.addUser(`person${iam.users.length}`, { password, ...fields });
const signInAs = (fields, through = client) => through.signIn(addUser(fields).name, password);
const refusal = (promise) =>
  promise.then(
    (result) => expect.unreachable(JSON.stringify(result)),
    (error) => error,
  );
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

describe("the application", () => {
  test("has its sign-in providers and visible sign-up items", async () => {
    const app = await client.application();
    expect(app).toMatchObject({ allowPassword: true, allowSignUp: true, allowReset: true, signUpNeedsCode: true });
    expect(app.providers).toMatchObject([{ name: "provider_github", displayName: "GitHub", canSignIn: true }]);
    expect(app.signUpItems.map(({ name }) => name)).toEqual(["Username", "Display name", "Password", "Email"]);
  });

  test("may have null for its lists", async () => {
    const lists = { providers: null, signupItems: null, signinItems: null, signinMethods: null };
    iam.overrides["/api/get-app-login"] = () => ok({ ...iam.app, ...lists });
    expect(await client.application()).toMatchObject({ providers: [], allowPassword: true, signUpNeedsCode: false });
  });

  test.each([
    [{ organization: "other" }, "not the application portal of other"],
    [{ clientId: "wrong" }, "Invalid client_id"],
    [{ redirectUri: "https://portal.example/other" }, "Redirect URI"],
  ])("names the mistake in %o", (settings, words) =>
    expect(clientOf(iam, settings).application()).rejects.toThrow(words),
  );
});

describe("a password", () => {
  test("gives the person, and no token", async () => {
    const { id, name, email } = addUser({ displayName: "测试 Zoë", groups: ["acme/staff"] });
    const profile = {
      displayName: "测试 Zoë",
      email,
      emailVerified: true,
      phone: "",
      avatar: "",
      groups: ["acme/staff"],
    };
    const step = await clientOf(iam, { visitorIp: "192.0.2.7" }).signIn(` ${email} `, password);
    expect(step).toEqual({ step: "signed-in", person: { id, username: name, ...profile } });
    expect(iam.requests[0].headers["x-forwarded-for"]).toBe("192.0.2.7");
    expect(JSON.stringify(iam.requests.map(({ query }) => query))).not.toContain(password);
  });

  test("that is wrong reads the same as an unknown account", async () => {
    const wrong = await refusal(client.signIn(addUser().name, "wrong"));
    expect(wrong.code).toBe("sign_in.incorrect");
    expect(await refusal(client.signIn("nobody", "wrong"))).toEqual(wrong);
  });

  test.each([
    [{ isForbidden: true }, "sign_in.disabled"],
    [{ signinWrongTimes: 5 }, "throttle.exceeded"],
  ])("is refused for %o", (fields, code) => expect(signInAs(fields)).rejects.toMatchObject({ code }));

  test.each([
    ["RequiredMfa", "enrol-factor"],
    ["RequiredUpdatePassword", "update-password"],
    ["consent", "consent"],
  ])("answered with %s is not a sign-in", async (unfinished, step) => {
    expect(await signInAs({ unfinished })).toEqual({ step });
    expect(iam.requests.map(({ path }) => path)).toEqual(["/api/login"]);
  });

  test.each([[null], [""], ["acme/ana"], ["SomeNewStep"], [{ required: false }], [true]])(
    "answered ok with %j is refused",
    async (data) => {
      iam.overrides["/api/login"] = () => ok(data);
      expect((await refusal(signInAs({}))).code).toMatch(/^iam\./);
    },
  );

  test("is not repeated from the IAM's error", async () => {
    iam.overrides["/api/login"] = ({ json }) => error(`Cannot read ${JSON.stringify(json)}`);
    const { code, message } = await refusal(signInAs({}));
    expect([code, message.includes(password)]).toEqual(["iam.refused", false]);
  });
});

test.each([{ type: "app", passcode: "123456" }, { recoveryCode: "spare" }])(
  "%o needs the first step's cookie",
  async (proof) => {
    const { name, id } = addUser({ passcode: "123456", recoveryCode: "spare" });
    const { cookie, ...first } = await client.signIn(name, password);
    expect(first).toEqual({ step: "second-factor", factors: [{ type: "app", preferred: true }] });
    expect((await refusal(client.secondFactor("", proof))).code).toBe("iam.refused");
    expect((await refusal(client.secondFactor(cookie, { type: "app", passcode: "000000" }))).code).toBe(
      "code.incorrect",
    );
    expect(await client.secondFactor(cookie, proof)).toMatchObject({ step: "signed-in", person: { id } });
  },
);

test("sign-up takes the mailed code", async () => {
  const account = { email: "new@example.com", username: "newcomer", displayName: "New", password };
  await client.sendSignUpCode(account.email);
  expect((await refusal(client.sendSignUpCode(account.email))).code).toBe("iam.code_sent");
  expect((await refusal(client.signUp({ ...account, emailCode: "0" }))).code).toBe("code.incorrect");
  const { person } = await client.signUp({ ...account, emailCode: iam.codeFor(account.email) });
  expect(person).toMatchObject({ username: "newcomer", displayName: "New", emailVerified: true });
  expect((await refusal(client.signUp(account))).code).toBe("user.name_taken");
});

describe("a reset", () => {
  test.each(["name", "email"])("works from the account's %s, and survives a refused password", async (field) => {
    const user = addUser();
    await client.sendResetCode(user[field]);
    const ticket = await client.verifyResetCode(user[field], iam.codeFor(user.email));
    expect((await refusal(client.setPassword({ ...ticket, cookie: "" }, "brand-new"))).code).toBe("iam.refused");
    await expect(client.setPassword(ticket, "with a gap")).rejects.toThrow("blank space");
    await client.setPassword(ticket, "brand-new");
    expect((await client.signIn(user.name, "brand-new")).step).toBe("signed-in");
  });

  test("does not show who has an account", async () => {
    const { name } = addUser();
    for (const typed of [name, name, "nobody"]) {
      await expect(client.sendResetCode(typed)).resolves.toBeUndefined();
      expect((await refusal(client.verifyResetCode(typed, "0"))).code).toBe("code.incorrect");
    }
  });
});

test("a hand-over's code works once, and only with its verifier", async () => {
  const { id, name } = addUser();
  const { url, state, verifier } = await client.handOver({ state: "a&b=c+d", provider: "provider_github" });
  expect([url.includes(verifier), url.includes(iam.clientSecret)]).toEqual([false, false]);
  const body = new URLSearchParams({ username: name, password });
  const back = new URL((await fetch(url, { method: "POST", body, redirect: "manual" })).headers.get("location"));
  expect(back.searchParams.get("state")).toBe(state);
  const code = back.searchParams.get("code");
  expect((await refusal(client.exchangeCode(code, "another"))).code).toBe("iam.code_refused");
  expect((await client.exchangeCode(code, verifier)).id).toBe(id);
  expect((await refusal(client.exchangeCode(code, verifier))).code).toBe("iam.code_refused");
});

describe("a token", () => {
  test.each([
    [{ iss: "https://other.example" }, "another issuer"],
    [{ aud: ["other"] }, "another application"],
    [{ tokenType: "refresh-token" }, "not a person's access token"],
    [{ type: "application" }, "not a person's access token"],
    [{ owner: "built-in" }, "another organization"],
    [{ owner: undefined }, "names no organization"],
    [{ exp: 1 }, "expired"],
    [{ exp: undefined }, '"exp"'],
    [{ sub: "" }, "does not understand"],
  ])("with %o is refused", (claims, words) => expect(signInAs({ claims })).rejects.toThrow(words));

  test("may be dated seconds ahead, but not an hour", async () => {
    expect((await signInAs({ claims: { nbf: inSeconds(5), iat: inSeconds(5) } })).step).toBe("signed-in");
    await expect(signInAs({ claims: { nbf: inSeconds(3600) } })).rejects.toThrow("future");
  });

  test("needs a published key's signature", async () => {
    const other = await exportJWK((await generateKeyPair("RS256")).publicKey);
    iam.overrides["/.well-known/jwks"] = () => ({ keys: [{ ...iam.jwks.keys[0], ...other }] });
    await expect(signInAs({})).rejects.toThrow("not signed");
    iam.overrides["/api/login/oauth/access_token"] = () => ({ access_token: new UnsecuredJWT({ sub: "a" }).encode() });
    await expect(signInAs({})).rejects.toThrow("not signed");
  });

  test("may be signed by a key in the application's own set", async () => {
    iam.overrides["/.well-known/jwks"] = () => ({ keys: [] });
    expect((await signInAs({})).step).toBe("signed-in");
  });

  test("may name a public issuer, where only browsers are sent", async () => {
    const proxied = await startCasdoorStandIn({ issuer: "https://id.example" });
    onTestFinished(proxied.close);
    proxied.addUser("ana", { password });
    for (const issuer of [undefined, "https://id.example/"]) {
      const client = clientOf(proxied, { issuer });
      expect((await client.signIn("ana", password)).step).toBe("signed-in");
      expect((await client.handOver({ page: "sign-up" })).url).toMatch("https://id.example/signup/oauth/authorize?");
    }
    await expect(clientOf(proxied, { issuer: proxied.url }).signIn("ana", password)).rejects.toThrow("another issuer");
  });

  test("is not given for a wrong client secret", () =>
    expect(signInAs({}, clientOf(iam, { clientSecret: "wrong" }))).rejects.toMatchObject({
      code: "iam.misconfigured",
    }));
});

test.each([
  ["down", "cannot be reached"],
  ["slow", "did not answer in time"],
  ["html", "web page"],
  ["gateway", "HTTP 502"],
  ["huge", "too large"],
  ["redirect", "redirect"],
])("an IAM that is %s gives a plain refusal", async (fault, words) => {
  iam.fail(fault);
  const client = clientOf(iam, fault === "slow" ? { timeoutMs: 50 } : {});
  const calls = [client.application(), client.signIn("ana", password), client.sendResetCode("ana"), client.handOver()];
  for (const refused of await Promise.all([...calls, client.exchangeCode("code", "verifier")].map(refusal))) {
    expect(refused).toMatchObject({ name: "Refusal", status: 503, message: expect.stringContaining(words) });
    expect(refused.message).not.toMatch(new RegExp(`${password}|${iam.clientSecret}|127.0.0.1`));
  }
});
