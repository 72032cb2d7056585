import { system } from "@/lib/access/actor";
import { getKey } from "@/lib/signing-keys/read-keys";
import { rotateKey } from "@/lib/signing-keys/rotate-key";
import { createKey } from "@/lib/signing-keys/write-keys";
import { objectProbes, posted } from "../probe";

const make = ({ ctx, org, fresh }) => createKey(ctx, system, { orgId: org.id, name: fresh(), type: "es256" });

export const routes = objectProbes(
  "cert",
  async (world) => ({ owner: world.org.name, name: (await make(world)).name }),
  ({ org, fresh }) => ({ owner: org.name, name: fresh() }),
);

const onKey = (fields) => async (world) => ({ args: posted({ id: (await make(world)).id, ...fields }) });

export const actions = {
  createKeyAction: async ({ org, fresh }) => ({ args: posted({ orgId: org.id, name: fresh(), type: "es256" }) }),
  updateKeyAction: onKey({ displayName: "Changed" }),
  rotateKeyAction: onKey({ noticeMinutes: "60" }),
  makeDefaultKeyAction: onKey({}),
  deleteKeyAction: onKey({}),
  async withdrawPairAction(world) {
    const { id } = await make(world);
    await rotateKey(world.ctx, system, id, { noticeMinutes: 60 });
    return { args: posted({ id, kid: (await getKey(world.ctx, system, id)).next.kid }) };
  },
};
