import { z } from "zod";
import { codeCredentials, type CodeCredentials } from "@/lib/mailed-sign-in/schemas";
import { credentials, type Credentials } from "@/lib/sign-in/schemas";
import { signUpRequest, type SignUpRequest } from "@/lib/sign-up/schemas";
import { ONLY_APP } from "./second-step";
import { checked, goObject } from "./shapes";

const text = z.string().optional();

const common = { application: text, organization: text, next: text, username: text, email: text, password: text };

export const loginBody = goObject({
  ...common,
  type: z.enum(["login", "code", ""], 'Gatehouse answers only the types "login" and "code".').optional(),
  signinMethod: z
    .enum(
      ["Password", "Verification code", ""],
      'Gatehouse answers only the methods "Password" and "Verification code".',
    )
    .optional(),
  code: text,
  autoSignin: z.boolean().optional(),
  mfaType: z.enum(["app", ""], ONLY_APP).optional(),
  passcode: z.string().max(100).optional(),
  recoveryCode: z.string().max(200).optional(),
});

type LoginBody = z.infer<typeof loginBody>;

/** A body with no credentials asks whether the cookie it came with is enough. */
export function reusesSession({ username, email, password }: LoginBody): boolean {
  return !username && !email && !password;
}

export function loginCredentials({ username, email, password = "" }: LoginBody): Credentials {
  return checked(credentials, { username: username || email || "", password });
}

/** The mailed code, if that is what the body signs in with. As in Casdoor, a password comes first. */
export function loginCode({ username, email, password, code }: LoginBody): CodeCredentials | undefined {
  return code && !password ? checked(codeCredentials, { username: username || email || "", code }) : undefined;
}

export function sessionSeconds({ autoSignin }: LoginBody): number | undefined {
  return autoSignin === false ? 24 * 60 * 60 : undefined;
}

export const signupBody = goObject({
  ...common,
  name: text,
  phone: text,
  emailCode: text,
  invitationCode: text,
  type: text,
});

export function signupRequest({ username, email, ...same }: z.infer<typeof signupBody>): SignUpRequest {
  // Some portals send the address as the username, and not every address is a valid one.
  const isAddress = username?.includes("@");
  const address = email || (isAddress ? username : "");
  return checked(signUpRequest, { ...same, email: address, username: (!isAddress && username) || undefined });
}
