import { expect, test } from "vitest";
import { identities, users } from "@/db/schema";
import { changePassword } from "@/lib/accounts/own-account";
import { resetPassword } from "@/lib/accounts/use-links";
import { replaceSecret, updateApplication } from "@/lib/applications/write-applications";
import { unlink } from "@/lib/identities/unlink";
import { startInitDataImport } from "@/lib/init-data/import-job";
import { issueLink } from "@/lib/links/links";
import { createMailServer, updateMailServer } from "@/lib/mail/servers";
import { createProvider, updateProvider } from "@/lib/providers/write-providers";
import { rotateKey } from "@/lib/signing-keys/rotate-key";
import { createKey } from "@/lib/signing-keys/write-keys";
import { updateUser } from "@/lib/users/write-users";
import { createWebhook, rotateSecret } from "@/lib/webhooks/write-webhooks";
import { drained, mailingInstance } from "@/test/jobs";
import { RECENT_SIGN_IN_MS, renewSession } from "./again";

const [OLD, NEW] = ["plum-harbour-19-kite", "quince-meadow-73-sail"];

async function world() {
  const instance = await mailingInstance();
  const { ctx, builtIn, addOrg, addUser, addApp } = instance;
  const olga = await addUser(builtIn, "olga", { roles: ["owner"] });
  const ana = await addUser(builtIn, "ana", { password: OLD });
  const [orgId, { actor }] = [builtIn.id, olga];
  const other = await addOrg("other");
  const provider = await createProvider(ctx, actor, { orgId, name: "hub", type: "github", clientId: "id" });
  await ctx.db.insert(identities).values({
    orgId,
    userId: ana.id,
    providerId: provider.id,
    upstreamId: "1",
    createdAt: ctx.now(),
    refreshedAt: ctx.now(),
  });
  await createMailServer(ctx, actor, {
    orgId: other.id,
    host: "127.0.0.1",
    port: 25,
    security: "none",
    username: "u",
    fromAddress: "a@example.com",
  });
  const webhook = await createWebhook(ctx, actor, { orgId, name: "hook", url: "https://example.com/", events: [] });
  const key = await createKey(ctx, { ...actor, inJob: true }, { orgId, name: "spare" });
  const app = await addApp(builtIn, "wiki", { apiAccess: "manage" });
  const signInAgain = ({ id, actor }) =>
    renewSession(ctx, ctx.db, { id: actor.sessionId, userId: id, methods: ["pwd"] });
  return { ...instance, olga, ana, orgId, other, provider, webhook, key, app, signInAgain };
}

// What is changed, by whom, who is told, and in what words.
// prettier-ignore
const changes = [
  ["a client secret", "olga", "olga", "wiki has a new client secret", (w, by) => replaceSecret(w.ctx, by, w.app.id)],
  ["a webhook's secret", "olga", "olga", "hook has a new signing secret", (w, by) => rotateSecret(w.ctx, by, w.webhook.id, {})],
  ["a provider's secret", "olga", "olga", "hub has a new client secret", (w, by) => updateProvider(w.ctx, by, w.provider.id, { clientSecret: NEW })],
  ["the mail server's password", "olga", "olga", "mail server has a new password", (w, by) => updateMailServer(w.ctx, by, w.other.id, { password: NEW })],
  ["a new signing key", "olga", "olga", "fresh was added", (w, by) => createKey(w.ctx, by, { orgId: w.orgId, name: "fresh" })],
  ["a key's rotation", "olga", "olga", "spare was rotated", (w, by) => rotateKey(w.ctx, by, w.key.id, { noticeMinutes: 0 })],
  ["someone's password", "olga", "ana", "password was changed", (w, by) => updateUser(w.ctx, by, w.ana.id, { password: NEW })],
  ["someone's email", "olga", "ana", "made it ana@example.org", (w, by) => updateUser(w.ctx, by, w.ana.id, { email: "ana@example.org" })],
  ["someone's link", "olga", "ana", "unlinked", (w, by) => unlink(w.ctx, by, { userId: w.ana.id, providerId: w.provider.id })],
  ["one's own link", "ana", "ana", "unlinked", (w, by) => unlink(w.ctx, by, { userId: w.ana.id, providerId: w.provider.id })],
] as const;

test.each(changes)("%s takes a recent sign-in, and is told by mail", async (_, who, told, words, act) => {
  const w = await world();
  const before = await w.events();
  w.advance(RECENT_SIGN_IN_MS + 1);
  await expect(act(w, w[who].actor)).rejects.toMatchObject({ code: "account.stale_sign_in" });
  expect(await w.events()).toEqual(before);

  await w.signInAgain(w[who]);
  await act(w, w[who].actor);
  await drained(w.ctx);
  const mails = w.mailbox.all(w[told].email);
  expect(mails).toMatchObject([{ text: expect.stringContaining(words), links: [] }]);
  expect(mails[0].text).not.toContain(NEW);
});

test("an old sign-in is enough for ordinary edits and a dry run, but not for an import", async () => {
  const { ctx, olga, ana, app, advance } = await world();
  advance(RECENT_SIGN_IN_MS + 1);
  expect(await updateUser(ctx, olga.actor, ana.id, { displayName: "Ana", email: ana.email })).toBe(true);
  expect(await updateApplication(ctx, olga.actor, app.id, { displayName: "W", clientSecret: app.clientSecret })).toBe(
    true,
  );
  const start = (dryRun) => startInitDataImport(ctx, olga.actor, { fileId: "file", dryRun });
  await expect(start(true)).resolves.toBeTypeOf("string");
  await expect(start(false)).rejects.toMatchObject({ code: "account.stale_sign_in" });
});

test("an application is not asked to sign in, and a token without a session is", async () => {
  const { ctx, ana, app, provider, mailbox } = await world();
  const link = { userId: ana.id, providerId: provider.id };
  await expect(unlink(ctx, { ...ana.actor, sessionId: null }, link)).rejects.toMatchObject({
    code: "account.stale_sign_in",
  });
  await updateUser(ctx, app.actor, ana.id, { password: NEW });
  expect((await mailbox.next(ana.email)).subject).toBe("Your password was changed");
});

test("changing one's password, and resetting it, are told by mail", async () => {
  const { ctx, ana, mailbox } = await world();
  await changePassword(ctx, ana.actor, { oldPassword: OLD, newPassword: NEW });
  expect((await mailbox.next(ana.email)).text).toContain("other devices were signed out");
  const current = (await ctx.db.select().from(users)).find(({ id }) => id === ana.id);
  await resetPassword(ctx, null, await issueLink(ctx, ctx.db, "reset", current), OLD);
  expect((await mailbox.next(ana.email)).text).toContain("It was reset");
});
