import { saveToken } from "@/lib/oauth/store";
import { randomToken } from "@/lib/tokens";
import { posted } from "../probe";

// Anyone may answer for themselves, and for nobody else.
export const actions = {
  async answerConsentAction({ instance, org, fresh }) {
    const { name, clientId } = await instance.addApp(org, `consent-${fresh().split("-").pop()}`);
    const next = `/login/oauth/authorize?client_id=${clientId}`;
    return { own: true, args: posted({ application: name, next, answer: "allow" }) };
  },
  async answerDeviceAction({ instance, ctx, org, fresh }) {
    // Closed to those the sweep sends first, or one of them would use up the code.
    const { clientId } = await instance.addApp(org, fresh(), { requireVerifiedEmail: true });
    await saveToken(ctx, "DeviceCode", randomToken(), { clientId, userCode: "BCDFGHJK" }, 600);
    return { own: true, args: posted({ userCode: "BCDF-GHJK", answer: "allow" }) };
  },
};
