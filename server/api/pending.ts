import { parse } from "cookie";
import type { FastifyRequest } from "fastify";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Browser } from "@/lib/sign-in/finish-sign-in";
import { pendingCookie } from "@/lib/sign-in/pending";
import { isCrossOrigin } from "./callers";

export function browserOf({ ip, headers, signedIn }: FastifyRequest): Browser {
  return { ip, userAgent: headers["user-agent"] ?? "", sessionId: signedIn?.session.id };
}

/** What refers to the caller's pending sign-in. Like a session, another site may not use it. */
export function pendingToken(ctx: Context, request: FastifyRequest): string | undefined {
  const token = parse(request.headers.cookie ?? "")[pendingCookie(ctx).name];
  if (token && isCrossOrigin(ctx, request)) throw new Refusal("auth.cross_origin");
  return token;
}
