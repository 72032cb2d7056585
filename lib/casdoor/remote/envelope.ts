import { z } from "zod";
import { Refusal } from "@/lib/refusal";
import type { RefusalCode } from "@/lib/refusal-codes";
import type { CasdoorSettings } from "./settings";
import { parseReply, send, type Call } from "./transport";

/** Go writes an unset string as "" or null, and an empty list as null. */
export const text = z
  .string()
  .nullish()
  .transform((value) => value ?? "");

export function list<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);
}

const envelope = z.object({
  status: z.enum(["ok", "error"]),
  msg: text,
  /** Only a Gatehouse sends it. */
  code: z.unknown().optional(),
  data: z.unknown().optional(),
  data2: z.unknown().optional(),
  data3: z.unknown().optional(),
});

export type Answer = z.infer<typeof envelope> & { cookie: string };

/** A Gatehouse's codes that mean the same to the person at this portal. */
const SHARED_CODES: RefusalCode[] = [
  "code.incorrect",
  "code.unverified",
  "oauth.consent_required",
  "password.common",
  "sign_in.disabled",
  "sign_in.incorrect",
  "sign_in.unverified",
  "sign_up.closed",
  "throttle.exceeded",
  "user.email_taken",
  "user.name_taken",
];

const CASDOOR_WORDS: [RegExp, RefusalCode][] = [
  [/^the user\b.* (doesn't|does not) exist/i, "user.not_found"],
  [/^password (or code )?is incorrect/i, "sign_in.incorrect"],
  [/too many times/i, "throttle.exceeded"],
  [/only send one code/i, "iam.code_sent"],
  [/forbidden to sign in/i, "sign_in.disabled"],
  [/^email already exists/i, "user.email_taken"],
  [/^username already exists/i, "user.name_taken"],
  [/wrong verification code|code has not been sent|verify your code in|totp passcode error/i, "code.incorrect"],
  [/^recovery code not found/i, "code.incorrect"],
];

const MAX_MESSAGE = 300;

function refusalOf({ code, msg }: z.infer<typeof envelope>, secrets: string[]): Refusal {
  const shared = SHARED_CODES.find((known) => known === code);
  const recognized = shared ? undefined : CASDOOR_WORDS.find(([words]) => words.test(msg.slice(0, MAX_MESSAGE)));
  if (recognized) return new Refusal(recognized[1]);
  const quotable = msg && msg.length <= MAX_MESSAGE && !secrets.some((secret) => secret && msg.includes(secret));
  if (shared) return new Refusal(shared, quotable ? { message: msg } : {});
  return new Refusal("iam.refused", quotable ? { message: `The identity server said: ${msg}` } : {});
}

/** A call that is answered in Casdoor's envelope. An error that repeats one of `secrets` is not quoted. */
export async function ask(
  settings: CasdoorSettings,
  route: string,
  { secrets = [], ...call }: Call & { secrets?: string[] },
): Promise<Answer> {
  const { body, cookie } = await send(settings, `/api/${route}`, call);
  const answer = parseReply(envelope, body);
  if (answer.status === "ok") return { ...answer, cookie };
  const cookies = cookie.split("; ").map((pair) => pair.slice(pair.indexOf("=") + 1));
  throw refusalOf(answer, [settings.clientSecret, ...cookies, ...secrets]);
}
