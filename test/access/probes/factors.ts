import { beginAuthenticator } from "@/lib/factors/enrol";
import { addAuthenticator, codeOf } from "../../factors";
import { posted, type World } from "../probe";

const enrolled = async ({ ctx }: World) => ({
  own: true,
  args: posted({}),
  prepare: (owner) => addAuthenticator(ctx, owner),
});

export const actions = {
  beginOwnAuthenticatorAction: async () => ({ own: true, args: posted({}) }),
  async confirmOwnAuthenticatorAction({ ctx }: World) {
    const [state, form] = posted({ code: "123456" });
    const prepare = async (owner) => form.set("code", codeOf(ctx, (await beginAuthenticator(ctx, owner)).secret));
    return { own: true, args: [state, form], prepare };
  },
  removeOwnAuthenticatorAction: enrolled,
  replaceOwnRecoveryCodesAction: enrolled,
};
