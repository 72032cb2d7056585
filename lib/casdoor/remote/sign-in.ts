import { z } from "zod";
import { isRefusal, Refusal } from "@/lib/refusal";
import { randomToken } from "@/lib/tokens";
import { codeQuery } from "./authorization";
import { ask, list, text, type Answer } from "./envelope";
import type { RemotePerson } from "./person";
import type { CasdoorSettings } from "./settings";
import { exchangeCode } from "./tokens";
import { parseReply } from "./transport";

export interface RemoteFactor {
  /** "app", "email" or "sms". The last two need a code to be sent, which the IAM's own page does. */
  type: string;
  preferred: boolean;
}

/** Only "signed-in" is a sign-in. The last three steps are finished on the IAM's own page: see `handOver`. */
export type RemoteStep =
  | { step: "signed-in"; person: RemotePerson }
  /** `cookie` is the IAM's half-made session. The browser must not be able to read it. */
  | { step: "second-factor"; cookie: string; factors: RemoteFactor[] }
  | { step: "verify-email" }
  | { step: "enrol-factor" }
  | { step: "update-password" }
  | { step: "consent" };

export type FactorProof = { type: string; passcode: string } | { recoveryCode: string };

export interface RemoteAccount {
  email: string;
  password: string;
  username?: string;
  displayName?: string;
  emailCode?: string;
  invitationCode?: string;
}

const factors = list(z.object({ mfaType: text, isPreferred: z.boolean().default(false) }));
const consent = z.object({ required: z.literal(true) });
/** "org/name" is what a login of another type answers. */
const authorizationCode = z.string().regex(/^[^/]+$/);

/** Casdoor says "ok" to all of these. */
function unfinished({ data, data2, data3, cookie }: Answer): RemoteStep | undefined {
  if (data === "NextMfa") {
    const offered = parseReply(factors, data2).map((one) => ({ type: one.mfaType, preferred: one.isPreferred }));
    return { step: "second-factor", cookie, factors: offered };
  }
  if (data === "RequiredMfa") return { step: "enrol-factor" };
  if (data === "RequiredUpdatePassword" || data3 === true) return { step: "update-password" };
  return consent.safeParse(data).success ? { step: "consent" } : undefined;
}

async function enter(
  settings: CasdoorSettings,
  route: "login" | "signup",
  { fields, ...call }: { fields: object; secrets: string[]; cookie?: string },
): Promise<RemoteStep> {
  const { application, organization } = settings;
  const verifier = randomToken();
  const json = { application, organization, type: "code", autoSignin: false, ...fields };
  try {
    const answer = await ask(settings, route, { ...call, json, query: codeQuery(settings, verifier) });
    const step = unfinished(answer);
    if (step) return step;
    const code = parseReply(authorizationCode, answer.data);
    return { step: "signed-in", person: await exchangeCode(settings, code, verifier) };
  } catch (error) {
    // A Gatehouse reports its unfinished sign-ins as errors.
    if (isRefusal(error, "oauth.consent_required")) return { step: "consent" };
    if (isRefusal(error, "sign_in.unverified")) return { step: "verify-email" };
    // Casdoor tells who has an account. The portal does not pass that on.
    throw isRefusal(error, "user.not_found") ? new Refusal("sign_in.incorrect") : error;
  }
}

export async function signIn(settings: CasdoorSettings, username: string, password: string): Promise<RemoteStep> {
  // Without credentials Casdoor would take the call for another kind of sign-in.
  if (!username.trim() || !password) throw new Refusal("sign_in.incorrect");
  const fields = { signinMethod: "Password", username: username.trim(), password };
  return enter(settings, "login", { fields, secrets: [password] });
}

export async function secondFactor(settings: CasdoorSettings, cookie: string, proof: FactorProof): Promise<RemoteStep> {
  const secret = "recoveryCode" in proof ? proof.recoveryCode : proof.passcode;
  if (!secret) throw new Refusal("code.incorrect");
  const fields = "recoveryCode" in proof ? { recoveryCode: secret } : { mfaType: proof.type, passcode: secret };
  return enter(settings, "login", { fields, cookie, secrets: [secret] });
}

export function signUp(settings: CasdoorSettings, account: RemoteAccount): Promise<RemoteStep> {
  const { email, password, username, displayName, emailCode, invitationCode } = account;
  const fields = { email, password, username, name: displayName, emailCode, invitationCode };
  return enter(settings, "signup", { fields, secrets: [password, emailCode ?? "", invitationCode ?? ""] });
}
