import { describe, expect, test } from "vitest";
import { auditEvents } from "@/db/schema";
import { findSession } from "@/lib/sessions/find-session";
import { endOtherDevices } from "@/lib/sessions/devices";
import { RECENT_SIGN_IN_MS } from "@/lib/sign-in/again";
import { updateUser } from "@/lib/users/write-users";
import { addAuthenticator } from "@/test/factors";
import { mailingInstance } from "@/test/jobs";
import { confirmEmailChange, requestEmailChange } from "./change-email";
import { deleteOwnAccount } from "./delete-account";
import { HISTORY_BATCH } from "./own-data";
import { LINK_LIMITS } from "./request-link";

const NEW = "ana@example.org";
const refusal = (promise) =>
  promise.then(
    () => "none",
    ({ code }) => code,
  );

async function withAna(fields = {}) {
  const instance = await mailingInstance();
  const { ctx, builtIn, addUser, call, nextToken } = instance;
  const ana = await addUser(builtIn, "ana", fields);
  const sessionOf = ({ headers }) => findSession(ctx, headers.cookie.split("=")[1], null);
  const request = async (email) => requestEmailChange(ctx, await sessionOf(ana), email);
  return {
    ...instance,
    ana,
    request,
    tokenFor: (email) => request(email).then(() => nextToken(email)),
    confirm: (token, { actor } = ana) => refusal(confirmEmailChange(ctx, actor, token)),
    account: async () => (await call(ana, "/api/get-account")).data,
    leave: async (person) => refusal(deleteOwnAccount(ctx, await sessionOf(person))),
  };
}

describe("changing one's email", () => {
  test("takes effect once, when its owner confirms, and the old address is told", async () => {
    const { ana, builtIn, addUser, tokenFor, confirm, account, mailbox } = await withAna();
    const token = await tokenFor(NEW);
    expect(await confirm(token, await addUser(builtIn, "bob"))).toBe("link.other_account");
    expect(await account()).toMatchObject({ email: ana.email });
    expect(await confirm(token)).toBe("none");
    expect(await account()).toMatchObject({ email: NEW, emailVerified: true, name: "ana" });
    expect((await mailbox.next(ana.email)).text).toContain(`now uses ${NEW}`);
    expect(await confirm(token)).toBe("link.used");
  });

  test("a link ends with a newer request, with signing the other devices out, and after an hour", async () => {
    const { ctx, ana, tokenFor, confirm, advance } = await withAna();
    const [first, second] = [await tokenFor("typo@example.org"), await tokenFor(NEW)];
    expect(await confirm(first)).toBe("link.invalid");
    await endOtherDevices(ctx, ana.actor, ana.id);
    expect(await confirm(second)).toBe("link.invalid");
    const third = await tokenFor("late@example.org");
    advance(3_600_000);
    expect(await confirm(third)).toBe("link.expired");
  });

  test("a taken address is refused, also when it was taken in between, and asking is limited", async () => {
    const { ana, builtIn, addUser, request, tokenFor, confirm } = await withAna();
    const token = await tokenFor(NEW);
    await addUser(builtIn, "quick", { email: NEW });
    expect(await confirm(token)).toBe("user.email_taken");
    expect(await refusal(request(ana.email))).toBe("account.same_email");
    for (let n = 2; n < LINK_LIMITS.account; n++) expect(await refusal(request(NEW))).toBe("user.email_taken");
    expect(await refusal(request(NEW))).toBe("throttle.exceeded");
  });
});

test("a new email and deleting each need a recent sign-in, and an account that is kept here", async () => {
  const { ctx, ana, request, leave, advance } = await withAna();
  const both = async () => [await refusal(request(NEW)), await leave(ana)];
  advance(RECENT_SIGN_IN_MS + 1000);
  expect(await both()).toEqual(["account.stale_sign_in", "account.stale_sign_in"]);
  ctx.config.iam = { url: "https://iam.example.com" };
  expect(await both()).toEqual(["account.kept_elsewhere", "account.kept_elsewhere"]);
});

test("of the last two owners who delete their accounts at once, one stays", async () => {
  const { ana, builtIn, addUser, call, leave } = await withAna({ roles: ["owner"] });
  const owners = [ana, await addUser(builtIn, "bob", { roles: ["owner"] })];
  expect((await Promise.all(owners.map(leave))).sort()).toEqual(["none", "user.last_owner"]);
  const replies = await Promise.all(owners.map((owner) => call(owner, "/api/get-account")));
  expect(replies.map(({ http }) => http).sort()).toEqual([200, 401]);
});

test("the download holds the whole history, and no secret or other person", async () => {
  const { ctx, ana, builtIn, addUser, call } = await withAna({ password: "her first password", roles: ["admin"] });
  const [boss, bob] = [await addUser(builtIn, "boss", { roles: ["owner"] }), await addUser(builtIn, "bob")];
  await updateUser(ctx, boss.actor, ana.id, { displayName: "测试 Zoë", properties: { accessToken: "hush" } });
  await updateUser(ctx, ana.actor, bob.id, { phone: "555 0100" });
  const about = { orgId: ana.orgId, objectKind: "user", objectId: ana.id, objectName: "ana" };
  const failure = { ...about, event: "login-failed", at: ctx.now(), actorKind: "anonymous", actorName: "" };
  await ctx.db.insert(auditEvents).values(Array(HISTORY_BATCH).fill(failure));

  const { secret, recoveryCodes } = await addAuthenticator(ctx, ana);

  const { body, headers } = (await call(ana, "/api/download-account")).response;
  expect(headers["content-disposition"]).toContain("attachment");
  const { profile, history, devices, consoleRoles } = JSON.parse(body);
  expect([profile.displayName, consoleRoles, devices.length]).toEqual(["测试 Zoë", ["admin"], 1]);
  expect(history).toHaveLength(HISTORY_BATCH + 2);
  expect(history[0]).toMatchObject({ event: "update-user", byYou: false, after: { displayName: "测试 Zoë" } });
  expect(body).not.toMatch(/argon2|hush|boss|555 0100/);
  expect(JSON.parse(body)).toMatchObject({ authenticator: true, recoveryCodesLeft: 10, passkeys: [] });
  for (const hidden of [secret, ...recoveryCodes]) expect(body).not.toContain(hidden);
});
