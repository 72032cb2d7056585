import { createRemoteJWKSet, decodeJwt, jwtVerify } from "jose";
import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { logoutLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { createOutbound } from "@/lib/outbound/outbound";
import { endDevice } from "@/lib/sessions/devices";
import { endSessions } from "@/lib/sessions/end-sessions";
import { sweepExpired } from "@/lib/sessions/sweeper";
import { deleteUser, updateUser } from "@/lib/users/write-users";
import { drained } from "@/test/jobs";
import { openOidc } from "@/test/oidc";
import { startReceiver } from "@/test/receiver";
import { addSession } from "@/test/sessions";
import { backChannelLogoutTask } from "./back-channel";
import { disconnect } from "./connected-applications";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx } = oidc;
await oidc.run(worker(logoutLane));

async function listeningApp(status = 200) {
  const { url, requests } = await startReceiver((reply) => reply.writeHead(status).end());
  const app = await oidc.addClient({ backchannelLogoutUri: `${url}/logout` });
  async function received() {
    await drained(ctx, logoutLane);
    return requests.map(({ body }) => new URLSearchParams(body).get("logout_token"));
  }
  return { ...app, received };
}

test.each([
  ["signing out", (user) => oidc.call(user, "/api/logout", {})],
  ["signing out everywhere", (user) => oidc.call(user, "/api/sso-logout", {})],
  ["ending the device", (user) => endDevice(ctx, system, user.id, user.actor.sessionId)],
  ["disconnecting", (user, app) => disconnect(ctx, user.actor, user.id, app.id)],
  ["a new password", (user) => updateUser(ctx, system, user.id, { password: "plum-harbour-19-kite" })],
  ["disabling the account", (user) => updateUser(ctx, system, user.id, { disabled: true })],
  ["deleting the account", (user) => deleteUser(ctx, system, user.id)],
  [
    "expiry",
    async (user) => {
      await ctx.pool.query("update sessions set expires_at = now() - interval '1 minute' where user_id = $1", [
        user.id,
      ]);
      await sweepExpired(ctx);
    },
  ],
])("%s sends one logout token that matches the ID token", async (_, end) => {
  const [app, user] = [await listeningApp(), await oidc.addPerson()];
  await oidc.signIn(app, user);
  const { iss, sub, sid } = (await oidc.signIn(app, user)).claims();
  await end(user, app);

  const tokens = await app.received();
  expect(tokens).toHaveLength(1);
  const keys = createRemoteJWKSet(new URL(app.config.serverMetadata().jwks_uri));
  const { payload } = await jwtVerify(tokens[0], keys, { typ: "logout+jwt" });
  expect(payload).toStrictEqual({
    ...{ iss, sub, sid, aud: app.clientId, jti: expect.any(String), iat: expect.any(Number), exp: payload.iat + 120 },
    events: { "http://schemas.openid.net/event/backchannel-logout": {} },
  });
});

test("only applications on the ended session are told, and only if the ending commits", async () => {
  const [onLaptop, onPhone, user] = [await listeningApp(), await listeningApp(), await oidc.addPerson()];
  const { sid } = (await oidc.signIn(onLaptop, user)).claims();
  await oidc.signIn(onPhone, await addSession(ctx, user));
  const undone = ctx.db.transaction(async (tx) => {
    await endSessions(tx, user.id);
    tx.rollback();
  });
  await expect(undone).rejects.toThrow("Rollback");
  await oidc.call(user, "/api/logout", {});
  expect((await onLaptop.received()).map(decodeJwt)).toMatchObject([{ sid }]);
  expect(await onPhone.received()).toEqual([]);
});

function deliver(app, context = ctx) {
  const notice = { applicationId: app.id, userId: "ana", sessionId: "laptop" };
  return backChannelLogoutTask.run(context, notice, new AbortController().signal);
}

test("a server's failure is left for another attempt, and its refusal is logged", async () => {
  await expect(deliver(await listeningApp(503))).rejects.toThrow("answered 503");
  await deliver(await listeningApp(400));
  expect(oidc.logged.at(-1)).toContain("refused a logout token");
});

test("nothing is sent to an address that is not allowed", async () => {
  const app = await listeningApp();
  const closed = { ...ctx, outbound: createOutbound([]) };
  await expect(deliver(app, closed)).rejects.toMatchObject({ code: "outbound.blocked" });
  expect(await app.received()).toEqual([]);
});
