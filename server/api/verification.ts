import { parse } from "cookie";
import { requestLink } from "@/lib/accounts/request-link";
import { setPassword } from "@/lib/accounts/set-password";
import { checked, splitId } from "@/lib/casdoor/shapes";
import { addressOrName, contactQuery, presentContact } from "@/lib/casdoor/verification";
import { sendCodeBody, setPasswordBody, verifyCodeBody } from "@/lib/casdoor/verification";
import { LINK_HOURS } from "@/lib/links/links";
import { requestSignInMail } from "@/lib/mailed-sign-in/request";
import { Refusal } from "@/lib/refusal";
import { findPortal } from "@/lib/sign-in/portal";
import { newAccount } from "@/lib/sign-up/schemas";
import { requestCode } from "@/lib/verification-codes/request-code";
import { redeemResetCode, resetWithTicket } from "@/lib/verification-codes/reset-by-code";
import { setCookie } from "./callers";
import { ok } from "./envelope";
import type { Routes } from "./types";

/** Carries the proof from `verify-code` to `set-password`. It signs nobody in. */
const TICKET_COOKIE = "gatehouse.reset";

export const verificationRoutes: Routes = (api, ctx) => {
  const config = { public: true };
  const ticketCookie = (value: string, maxAge: number) => ({
    name: TICKET_COOKIE,
    value,
    options: { ...ctx.sessionCookie.cleared.options, maxAge },
  });

  api.get("/api/get-email-and-phone", { config, schema: { querystring: contactQuery } }, ({ query }) =>
    ok(...presentContact(query.username)),
  );

  api.post("/api/send-verification-code", { config, schema: { body: sendCodeBody } }, async ({ body, ip }) => {
    const { applicationId, organization, type, method, dest, checkUser } = body;
    const application = applicationId ? (splitId(applicationId)?.name ?? applicationId) : body.application;
    const visit = { portal: await findPortal(ctx, { application, organization }), ip };
    // Portals that send this type have no page to enter a code on.
    if (type === "reset") await requestLink(ctx, visit, "reset", dest);
    else if (method === "forget") await requestCode(ctx, visit, "reset", addressOrName(dest, checkUser));
    else if (method === "login") await requestSignInMail(ctx, visit, addressOrName(dest, checkUser));
    else if (method === "signup") {
      await requestCode(ctx, visit, "sign-up", checked(newAccount.pick({ email: true }), { email: dest }).email);
    } else
      throw new Refusal("input.invalid", {
        field: "method",
        message: 'Send the method "signup", "login" or "forget".',
      });
    return ok();
  });

  api.post("/api/verify-code", { config, schema: { body: verifyCodeBody } }, async ({ body, ip }, reply) => {
    const ticket = await redeemResetCode(ctx, ip, { ...body, typed: addressOrName(body.username, body.name) });
    setCookie(reply, ticketCookie(ticket, LINK_HOURS.reset * 3600));
    return ok();
  });

  api.post("/api/set-password", { config, schema: { body: setPasswordBody } }, async (request, reply) => {
    const { userOwner: organization, userName: typed, code, newPassword } = request.body;
    if (code) {
      const ticket = parse(request.headers.cookie ?? "")[TICKET_COOKIE] ?? "";
      await resetWithTicket(ctx, request.ip, { organization, typed, code, ticket }, newPassword);
      setCookie(reply, ticketCookie("", 0));
    } else {
      await setPassword(ctx, request.actor, request.body);
    }
    return ok();
  });
};
