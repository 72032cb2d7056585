import { openGrant } from "@/lib/oauth/grants";
import { posted, type World } from "../probe";

const aboutSomeone =
  (fields) =>
  async ({ instance, org, fresh }: World) => {
    const [user, application] = [await instance.addUser(org, fresh()), await instance.addApp(org, fresh())];
    return { args: posted({ userId: user.id, ...fields(user, application) }) };
  };

export const actions = {
  endDeviceAction: aboutSomeone((user) => ({ sessionId: user.actor.sessionId })),
  endOtherDevicesAction: aboutSomeone(() => ({})),
  disconnectAction: aboutSomeone((_, application) => ({ applicationId: application.id })),
};

async function signedIn({ instance, ctx, org, fresh }: World) {
  const [user, application] = [await instance.addUser(org, fresh()), await instance.addApp(org, fresh())];
  const grant = await openGrant(ctx, { session: { id: user.actor.sessionId }, user, application, scopes: [] });
  return { owner: org.name, name: user.name, token: grant.id };
}

export const routes = {
  "GET /api/get-user-count": async ({ org }) => ({ query: { owner: org.name } }),
  "GET /api/get-sessions": async (world) => ({ query: { owner: (await signedIn(world)).owner } }),
  "GET /api/get-session": async (world) => ({
    query: { sessionPkId: `${world.org.name}/${(await signedIn(world)).name}/shop` },
  }),
  "POST /api/delete-session": async (world) => ({ body: await signedIn(world) }),
  "GET /api/get-tokens": async (world) => ({ query: { organization: (await signedIn(world)).owner } }),
  "GET /api/get-token": async (world) => ({ query: { id: `admin/${(await signedIn(world)).token}` } }),
  "POST /api/delete-token": async (world) => ({ body: { owner: "admin", name: (await signedIn(world)).token } }),
  "GET /api/sso-logout": async () => ({ own: true }),
  "POST /api/sso-logout": async () => ({ own: true }),
};
