import { z } from "zod";
import { Refusal } from "@/lib/refusal";
import { codeQuery } from "./authorization";
import { ask, list, text } from "./envelope";
import type { CasdoorSettings } from "./settings";
import { parseReply } from "./transport";

export interface RemoteProvider {
  name: string;
  displayName: string;
  /** Casdoor's: "GitHub", "Google", "Custom" and so on. */
  type: string;
  logo: string;
  canSignIn: boolean;
  canSignUp: boolean;
}

export interface RemoteApplication {
  displayName: string;
  logo: string;
  allowPassword: boolean;
  allowSignUp: boolean;
  allowReset: boolean;
  /** Those that people sign in with, and not the ones for mail or captchas. */
  providers: RemoteProvider[];
  /** The visible ones, by Casdoor's names: "Username", "Display name", "Email", "Phone" and so on. */
  signUpItems: { name: string; required: boolean; rule: string }[];
  /** Whether `signUp` needs the code that `sendSignUpCode` mails. */
  signUpNeedsCode: boolean;
}

const flag = z.boolean().default(false);
const item = z.object({ name: text, visible: flag, required: flag, rule: text });
const provider = z.object({ category: text, type: text, displayName: text, customLogo: text });

const appLogin = z.object({
  name: z.string(),
  organization: z.string(),
  displayName: text,
  logo: text,
  disableSignin: flag,
  enablePassword: flag,
  enableSignUp: flag,
  providers: list(z.object({ name: text, canSignIn: flag, canSignUp: flag, provider: provider.nullish() })),
  signinMethods: list(z.object({ name: text })),
  signinItems: list(item),
  signupItems: list(item),
});

function signInProviders({ providers }: z.infer<typeof appLogin>): RemoteProvider[] {
  return providers.flatMap(({ provider, ...link }) => {
    if (!provider || !["OAuth", "SAML"].includes(provider.category) || !(link.canSignIn || link.canSignUp)) return [];
    const { displayName, type, customLogo } = provider;
    return { ...link, displayName: displayName || link.name, type, logo: customLogo };
  });
}

export async function readApplication(settings: CasdoorSettings): Promise<RemoteApplication> {
  const { data } = await ask(settings, "get-app-login", { query: { type: "code", ...codeQuery(settings) } });
  const found = parseReply(appLogin.nullable(), data);
  if (found?.name !== settings.application || found.organization !== settings.organization) {
    const message = `The identity server's client is not the application ${settings.application} of ${settings.organization}. Ask an admin to check the IAM settings.`;
    throw new Refusal("iam.misconfigured", { message });
  }
  const { signinMethods, signinItems, signupItems } = found;
  const hasPassword = signinMethods.length
    ? signinMethods.some(({ name }) => name === "Password")
    : found.enablePassword;
  const signUpItems = signupItems.flatMap(({ visible, ...item }) => (visible ? item : []));
  return {
    displayName: found.displayName || found.name,
    logo: found.logo,
    allowPassword: hasPassword && !found.disableSignin,
    allowSignUp: found.enableSignUp,
    allowReset: signinItems.find(({ name }) => name === "Forgot password?")?.visible ?? hasPassword,
    providers: signInProviders(found),
    signUpItems,
    signUpNeedsCode: signUpItems.some(({ name, rule }) => name === "Email" && rule !== "No verification"),
  };
}
