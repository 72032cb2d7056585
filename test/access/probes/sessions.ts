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

export const routes = {
  "GET /api/sso-logout": async () => ({ own: true }),
  "POST /api/sso-logout": async () => ({ own: true }),
};
