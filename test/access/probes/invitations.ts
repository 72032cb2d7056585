import { system } from "@/lib/access/actor";
import { createInvitation } from "@/lib/invitations/write-invitations";
import { objectProbes } from "../probe";

async function addInvitation({ ctx, instance, org, fresh }) {
  await instance.addApp(org, fresh());
  const name = fresh();
  const { id } = await createInvitation(ctx, system, { orgId: org.id, name, email: `${name}@example.com` });
  return { id, owner: org.name, name };
}

export const routes = {
  ...objectProbes("invitation", addInvitation, ({ org, fresh }) => ({ owner: org.name, name: fresh() })),
  "POST /api/send-invitation": async (world) => {
    const { owner, name } = await addInvitation(world);
    return { query: { id: `${owner}/${name}` }, body: [] };
  },
};
