import { OWNER_PASSWORD, posted } from "../probe";

const own = (fields) => async () => ({ own: true, args: posted(fields) });

export const actions = {
  updateOwnProfileAction: own({ displayName: "Changed", phone: "" }),
  changePasswordAction: own({ oldPassword: OWNER_PASSWORD, newPassword: "another password of an owner" }),
  setFirstPasswordAction: async () => ({
    own: true,
    passwordless: true,
    args: posted({ newPassword: OWNER_PASSWORD }),
  }),
  sendOwnLinkAction: own({ purpose: "verify-email" }),
};
