import { eq } from "drizzle-orm";
import { describe, expect, test } from "vitest";
import { organizations, passkeys, users } from "@/db/schema";
import { sendOwnLink } from "@/lib/accounts/own-account";
import { resetPassword } from "@/lib/accounts/use-links";
import { factorsOf } from "@/lib/factors/factors-of";
import { findSession } from "@/lib/sessions/find-session";
import { RECENT_SIGN_IN_MS } from "@/lib/sign-in/again";
import { signInWithPassword } from "@/lib/sign-in/password-sign-in";
import { findPendingSignIn } from "@/lib/sign-in/pending";
import { findPortal } from "@/lib/sign-in/portal";
import { softPasskey } from "@/test/authenticator";
import { testInstance } from "@/test/instance";
import { mailingInstance } from "@/test/jobs";
import { addOwnPasskey, beginOwnPasskey, removeOwnPasskey, renameOwnPasskey } from "./own-passkeys";
import { askForPasskey } from "./prove";
import { askForNewPasskey } from "./register";
import { passkeysWork } from "./relying-party";
import { CHALLENGE_MS, MAX_PASSKEYS, passkeySignInForm } from "./schemas";
import { continueWithPasskey, enrolPasskey, signInWithPasskey } from "./sign-in";
import { passkeysOf } from "./store";

const PASSWORD = "a password of her own";
const browser = { ip: "192.0.2.1", userAgent: "" };
const outcome = (promise) =>
  promise.then(
    (value) => value?.step ?? "done",
    (error) => error.code ?? Promise.reject(error),
  );

async function withAna({ start = testInstance, synced = true } = {}) {
  const instance = await start();
  const { ctx, builtIn, addUser } = instance;
  const visit = async (application?) => ({ ...browser, portal: await findPortal(ctx, { application }) });

  async function person(name) {
    const user = await addUser(builtIn, name, { password: PASSWORD });
    const signedIn = await findSession(ctx, user.headers.cookie.split("=")[1], null);
    async function add(key, quirks = {}) {
      const answer = key.create(await beginOwnPasskey(ctx, signedIn), quirks);
      return addOwnPasskey(ctx, signedIn, { name: "Laptop", answer });
    }
    async function afterPassword(password = PASSWORD) {
      const { cookie } = await signInWithPassword(ctx, await visit(), { username: name, password });
      return findPendingSignIn(ctx, cookie.value);
    }
    return { ...user, signedIn, add, afterPassword };
  }

  const newKey = () => softPasskey(ctx.config.url, { synced });
  const [ana, key] = [await person("ana"), newKey()];
  const codes = await ana.add(key);
  const answer = async (quirks = {}, userId?) => key.get(await askForPasskey(ctx, userId), quirks);
  const signIn = async (given, application?) => signInWithPasskey(ctx, await visit(application), await given);
  return { ...instance, ana, key, codes, person, newKey, answer, signIn };
}

describe("a passkey alone", () => {
  test("signs in with two steps, time after time", async () => {
    const { ctx, ana, answer, signIn } = await withAna();
    expect(await signIn(answer())).toMatchObject({ userId: ana.id, session: { methods: ["swk", "mfa"] } });
    expect(await outcome(signIn(answer()))).toBe("signed-in");
    expect(await passkeysOf(ctx.db, ana.id)).toMatchObject([{ lastUsedAt: expect.any(Date), synced: true }]);
  });

  test("of two uses of one answer at once, one gets in", async () => {
    const { answer, signIn } = await withAna();
    const given = await answer();
    const outcomes = await Promise.all([outcome(signIn(given)), outcome(signIn(given))]);
    expect(outcomes.sort()).toEqual(["passkey.expired", "signed-in"]);
  });

  test("an answer must be unlocked, signed, in time, and meant for this site and this purpose", async () => {
    const { ctx, ana, key, newKey, answer, signIn, advance, events } = await withAna();
    const refusal = (given) => outcome(signIn(given));
    expect(await refusal(answer({ verified: false }))).toBe("passkey.second_step_only");
    expect(await refusal(answer({ origin: "https://example.org" }))).toBe("passkey.invalid");
    expect(await refusal(answer({ rpId: "example.org" }))).toBe("passkey.invalid");
    expect(await refusal(answer({ userHandle: "another" }))).toBe("passkey.invalid");
    expect(await refusal(answer({}, ana.id))).toBe("passkey.expired");
    expect(await refusal(key.get({ challenge: "bWFkZSB1cA" }))).toBe("passkey.expired");
    const strangers = newKey().get(await askForPasskey(ctx));
    expect(await refusal(strangers)).toBe("passkey.unknown");
    const late = await answer();
    expect(await refusal({ ...late, response: strangers.response })).toBe("passkey.invalid");
    advance(CHALLENGE_MS);
    expect(await refusal(late)).toBe("passkey.expired");
    expect((await events()).filter(({ event }) => event === "login-failed")).toHaveLength(4);
  });

  test("a count that does not rise gives a copied key away", async () => {
    const { answer, signIn } = await withAna({ synced: false });
    expect(await signIn(answer({ count: 7 }))).toMatchObject({ session: { methods: ["hwk", "mfa"] } });
    expect(await outcome(signIn(answer({ count: 7 })))).toBe("passkey.invalid");
  });

  test("opens no door that a password would not", async () => {
    const { ctx, ana, builtIn, addApp, addOrg, answer, signIn } = await withAna();
    await addApp(builtIn, "sso-only", { allowPassword: false });
    await addApp(await addOrg("other"), "theirs");
    expect(await outcome(signIn(answer(), "sso-only"))).toBe("passkey.not_offered");
    expect(await outcome(signIn(answer(), "theirs"))).toBe("portal.wrong_organization");
    await ctx.db.update(users).set({ disabled: true }).where(eq(users.id, ana.id));
    expect(await outcome(signIn(answer()))).toBe("sign_in.disabled");
  });

  test("one made under an unproven address is only a second step after a reset", async () => {
    const { ctx, ana, answer, signIn, mailbox, nextToken } = await withAna({ start: mailingInstance });
    expect((await mailbox.next(ana.email)).subject).toContain("A passkey was added");
    await sendOwnLink(ctx, ana.actor, "reset");
    await resetPassword(ctx, null, await nextToken(ana.email), "the password of the owner");
    expect(await outcome(signIn(answer()))).toBe("passkey.second_step_only");
    const pending = await ana.afterPassword("the password of the owner");
    expect(await outcome(continueWithPasskey(ctx, browser, pending, await answer({}, ana.id)))).toBe("signed-in");
  });
});

describe("as a second step", () => {
  test("holding the user's own passkey is enough, and another's is not", async () => {
    const { ctx, ana, person, newKey, answer } = await withAna();
    const bobs = newKey();
    await (await person("bob")).add(bobs);
    const pending = await ana.afterPassword();
    const step = (given) => continueWithPasskey(ctx, browser, pending, given);
    expect(await outcome(step(bobs.get(await askForPasskey(ctx, ana.id))))).toBe("passkey.unknown");
    const { session } = await step(await answer({ verified: false }, ana.id));
    expect(session.methods).toEqual(["pwd", "swk", "mfa"]);
  });

  test("it satisfies a forced enrolment", async () => {
    const { ctx, person, newKey } = await withAna();
    const bob = await person("bob");
    await ctx.db.update(organizations).set({ twoStepRequiredOf: "everyone" });
    const pending = await bob.afterPassword();
    expect(pending.step).toBe("enrol");
    const answer = newKey().create(await askForNewPasskey(ctx, pending.user));
    expect(await enrolPasskey(ctx, browser, pending, { answer })).toHaveLength(10);
    expect((await bob.afterPassword()).step).toBe("second-step");
  });
});

describe("one's own passkeys", () => {
  test("recovery codes come with the first and go with the last", async () => {
    const { ctx, ana, codes, newKey, answer, signIn } = await withAna();
    expect(codes).toHaveLength(10);
    expect(await ana.add(newKey())).toEqual([]);
    const [first, second] = await passkeysOf(ctx.db, ana.id);
    await removeOwnPasskey(ctx, ana.signedIn, first.id);
    expect(await outcome(signIn(answer()))).toBe("passkey.unknown");
    expect(await factorsOf(ctx.db, ana.id)).toMatchObject({ passkeys: 1, recoveryCodesLeft: 10 });
    await removeOwnPasskey(ctx, ana.signedIn, second.id);
    expect(await factorsOf(ctx.db, ana.id)).toMatchObject({ passkeys: 0, recoveryCodesLeft: 0 });
  });

  test("nobody else can rename, remove or register them", async () => {
    const { ctx, ana, key, person, newKey } = await withAna();
    const [bob, [{ id }]] = [await person("bob"), await passkeysOf(ctx.db, ana.id)];
    expect(await outcome(renameOwnPasskey(ctx, bob.signedIn, { id, name: "Mine" }))).toBe("passkey.not_found");
    expect(await outcome(removeOwnPasskey(ctx, bob.signedIn, id))).toBe("passkey.not_found");
    expect(await outcome(bob.add(key))).toBe("passkey.registered");
    const answer = newKey().create(await beginOwnPasskey(ctx, ana.signedIn));
    expect(await outcome(addOwnPasskey(ctx, bob.signedIn, { answer }))).toBe("passkey.expired");
  });

  test("adding and removing need a recent sign-in", async () => {
    const { ctx, ana, newKey, advance } = await withAna();
    const [{ id }] = await passkeysOf(ctx.db, ana.id);
    advance(RECENT_SIGN_IN_MS + 1);
    const answer = newKey().create(await askForNewPasskey(ctx, ana));
    expect(await outcome(addOwnPasskey(ctx, ana.signedIn, { answer }))).toBe("account.stale_sign_in");
    expect(await outcome(removeOwnPasskey(ctx, ana.signedIn, id))).toBe("account.stale_sign_in");
  });

  test("a new one must be for this site, may be of any make, and must fit the limit", async () => {
    const { ctx, ana, newKey } = await withAna();
    expect(await outcome(ana.add(newKey(), { origin: "https://example.org" }))).toBe("passkey.invalid");
    expect(await outcome(ana.add(newKey(), { format: "packed" }))).toBe("done");
    const row = (_, index) => ({ userId: ana.id, name: "Key", credentialId: `key${index}`, publicKey: "" });
    await ctx.db.insert(passkeys).values(Array.from({ length: MAX_PASSKEYS - 2 }, row));
    expect(await outcome(ana.add(newKey()))).toBe("passkey.too_many");
  });
});

test.each(["", "{", "null", "[]", '{"id":"\\u0000"}'])("the answer %j is invalid input", (answer) => {
  expect(passkeySignInForm.safeParse({ answer }).success).toBe(false);
});

test.each([
  ["https://id.example.org", true],
  ["http://localhost:3000", true],
  ["http://id.example.org", false],
  ["https://192.0.2.1", false],
  ["https://[2001:db8::1]", false],
])("at %s, passkeys work: %s", (url, work) => {
  expect(passkeysWork({ config: { url } })).toBe(work);
});
