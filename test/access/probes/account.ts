import { OWNER_PASSWORD, posted, type World } from "../probe";

const own = (fields) => async () => ({ own: true, args: posted(fields) });

export const routes = { "GET /api/download-account": async () => ({ own: true }) };

export const actions = {
  requestEmailChangeAction: own({ email: "moved@example.org" }),
  async deleteOwnAccountAction({ instance, org, fresh }: World) {
    await instance.addUser(org, fresh(), { roles: ["owner"] });
    return { own: true, args: posted({}) };
  },
  updateOwnProfileAction: own({ displayName: "Changed", phone: "" }),
  changePasswordAction: own({ oldPassword: OWNER_PASSWORD, newPassword: "another password of an owner" }),
  setFirstPasswordAction: async () => ({
    own: true,
    passwordless: true,
    args: posted({ newPassword: OWNER_PASSWORD }),
  }),
  sendOwnLinkAction: own({ purpose: "verify-email" }),
};
