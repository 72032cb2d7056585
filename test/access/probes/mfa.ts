import { eq } from "drizzle-orm";
import { TOTP } from "otpauth";
import { users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { beginAuthenticator, enableAuthenticator, proveAuthenticator } from "@/lib/factors/enrol";
import type { World } from "../probe";

/** A probe about a new user, whose setup of an app has gone through this many of its three stages. */
const after =
  (stages: number) =>
  async ({ instance, ctx, org, fresh }: World) => {
    const { id, name } = await instance.addUser(org, fresh());
    const [user] = await ctx.db.select().from(users).where(eq(users.id, id));
    const { secret } = await beginAuthenticator(ctx, user);
    const passcode = new TOTP({ secret }).generate({ timestamp: ctx.now().getTime() });
    if (stages > 1) await proveAuthenticator(ctx, user, passcode);
    if (stages > 2) await enableAuthenticator(ctx, system, user);
    return { body: { owner: org.name, name, mfaType: "app", passcode } };
  };

export const routes = {
  "POST /api/mfa/setup/initiate": after(1),
  "POST /api/mfa/setup/verify": after(1),
  "POST /api/mfa/setup/enable": after(2),
  "POST /api/set-preferred-mfa": after(3),
  "POST /api/delete-mfa": after(3),
};
