import { TOTP } from "otpauth";
import { authenticators } from "@/db/schema";
import { newRecoveryCodes, storeRecoveryCodes } from "@/lib/factors/recovery-codes";
import { newSecret } from "@/lib/factors/totp";

/** What an app with this key shows now, or so many steps from now. */
export const codeOf = (ctx, secret: string, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: ctx.now().getTime() + steps * 30_000 });

/** Gives `user` an authenticator app and recovery codes. */
export async function addAuthenticator(ctx, user) {
  const [secret, recoveryCodes] = [newSecret(), newRecoveryCodes()];
  const row = { userId: user.id, sealedSecret: await ctx.vault.seal(secret), createdAt: ctx.now() };
  await ctx.db.insert(authenticators).values(row);
  await storeRecoveryCodes(ctx.db, user.id, recoveryCodes);
  return { secret, recoveryCodes, code: (steps = 0) => codeOf(ctx, secret, steps) };
}
