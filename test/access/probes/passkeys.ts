import { passkeys } from "@/db/schema";
import { askForNewPasskey } from "@/lib/passkeys/register";
import { softPasskey } from "../../authenticator";
import { posted, type World } from "../probe";

async function ownersPasskey({ ctx, fresh }: World) {
  const id = fresh();
  const prepare = (owner) =>
    ctx.db.insert(passkeys).values({ id, userId: owner.id, name: "Key", credentialId: id, publicKey: "" });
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
