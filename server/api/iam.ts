import { parse } from "cookie";
import type { FastifyReply } from "fastify";
import { findHandover, finishHandover, HANDOVER_PATH, handoverCookie, startHandover } from "@/lib/iam/handover";
import { callbackQuery, handoverQuery } from "@/lib/iam/schemas";
import { isRefusal } from "@/lib/refusal";
import { doorCookie } from "@/lib/sign-in/doors";
import { findPortal, portalPath, type Portal } from "@/lib/sign-in/portal";
import { setCookie } from "./callers";
import type { Routes } from "./types";

/** The way to the remote IAM's own page, and back. In that mode this `/callback` takes the place of the page. */
export const iamRoutes: Routes = (api, ctx) => {
  const { iam } = ctx.config;
  if (!iam) return;
  const route = { config: { public: true }, exposeHeadRoute: false };

  async function explain(reply: FastifyReply, error: unknown, portal: Portal | undefined): Promise<FastifyReply> {
    if (!isRefusal(error)) throw error;
    ctx.log.warn({ code: error.code }, `A sign-in at the IAM's page failed: ${error.message}`);
    return reply.redirect(
      portalPath(portal ?? (await findPortal(ctx, {})), "/sign-in-problem", { problem: error.code }),
    );
  }

  api.get(HANDOVER_PATH, { ...route, schema: { querystring: handoverQuery } }, async ({ query, ip }, reply) => {
    let portal: Portal | undefined;
    try {
      portal = await findPortal(ctx, query);
      const { url, cookie } = await startHandover(ctx, iam, { portal, ip }, query);
      setCookie(reply, cookie);
      return await reply.redirect(url);
    } catch (error) {
      return explain(reply, error, portal);
    }
  });

  api.get("/callback", { ...route, schema: { querystring: callbackQuery } }, async (request, reply) => {
    const { query, ip, headers, signedIn } = request;
    let portal: Portal | undefined;
    try {
      const pending = await findHandover(ctx, parse(headers.cookie ?? ""), query.state ?? "");
      setCookie(reply, handoverCookie(ctx, pending.state));
      portal = await findPortal(ctx, pending);
      const visit = { portal, ip, userAgent: headers["user-agent"] ?? "", sessionId: signedIn?.session.id };
      const step = await finishHandover(ctx, iam, visit, pending, query);
      if ("cookie" in step) setCookie(reply, step.cookie);
      if (step.step === "signed-in") setCookie(reply, doorCookie(ctx, step.application));
      return await reply.redirect(step.redirect);
    } catch (error) {
      return explain(reply, error, portal);
    }
  });
};
