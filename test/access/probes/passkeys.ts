import { eq } from "drizzle-orm";
import { passkeys } from "@/db/schema";
import { askForNewPasskey } from "@/lib/passkeys/register";
import { softPasskey } from "../../authenticator";
import { posted, type World } from "../probe";

/** A passkey of the target's while the intruders try, and the owner's afterwards. */
async function ownersPasskey({ instance, ctx, org, fresh }: World) {
  const user = await instance.addUser(org, fresh());
  const row = { userId: user.id, name: fresh(), credentialId: fresh(), publicKey: "" };
  const [{ id }] = await ctx.db.insert(passkeys).values(row).returning();
  const prepare = (owner) => ctx.db.update(passkeys).set({ userId: owner.id }).where(eq(passkeys.id, id));
  return { own: true, prepare, args: posted({ id, name: "Renamed" }) };
}

export const actions = {
  beginPasskeyAction: async () => ({ own: true, args: [] }),
  async addPasskeyAction({ ctx }: World) {
    const [state, form] = posted({ name: "Key" });
    const prepare = async (owner) =>
      form.set("answer", JSON.stringify(softPasskey(ctx.config.url).create(await askForNewPasskey(ctx, owner))));
    return { own: true, prepare, args: [state, form] };
  },
  renamePasskeyAction: ownersPasskey,
  removePasskeyAction: ownersPasskey,
};
