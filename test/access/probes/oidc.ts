import { saveToken } from "@/lib/oauth/store";
import { randomToken } from "@/lib/tokens";
import { posted, type ActionProbe } from "../probe";

// Anyone may answer for themselves. An application's name is on its portal, so it is no leak and bears no mark.
export const actions: Record<string, ActionProbe> = {
  async answerConsentAction({ instance, org }) {
    const { name, clientId } = await instance.addApp(org, "asks-consent");
    const next = `/login/oauth/authorize?client_id=${clientId}`;
    return { own: true, args: posted({ application: name, next, answer: "allow" }) };
  },
  async answerDeviceAction({ instance, ctx, org }) {
    const { clientId } = await instance.addApp(org, "television");
    // A code works once, so each caller gets the next.
    const codes = [..."BCDFGHJK"].map((letter) => letter.repeat(8));
    for (const userCode of codes) await saveToken(ctx, "DeviceCode", randomToken(), { clientId, userCode }, 600);
    return {
      own: true,
      get args() {
        return posted({ userCode: codes.pop(), answer: "allow" });
      },
    };
  },
};
