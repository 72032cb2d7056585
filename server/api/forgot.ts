import { z } from "zod";
import { iamOf } from "@/lib/iam/iam";
import { Refusal } from "@/lib/refusal";
import { line } from "@/lib/schemas";
import { findPortal } from "@/lib/sign-in/portal";
import { portalFields } from "@/lib/sign-in/schemas";
import { shedIfBusy } from "@/lib/throttle/shed";
import { ok } from "./envelope";
import type { Routes } from "./types";

const body = z.object({
  email: line(254).optional(),
  /** Casdoor's field, which holds an address or a username. */
  username: line(254).optional(),
  organization: line(100).optional(),
  ...portalFields,
});

export const forgotRoutes: Routes = (api, ctx) => {
  api.post("/api/forgot", { config: { public: true }, schema: { body } }, async ({ body, ip }) => {
    const typed = body.email || body.username;
    if (!typed)
      throw new Refusal("input.invalid", { field: "email", message: "Send the account's email or username." });
    shedIfBusy(ctx);
    await iamOf(ctx).requestReset({ portal: await findPortal(ctx, body), ip }, typed);
    return { ...ok(), ok: true };
  });
};
