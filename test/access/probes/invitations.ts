import { system } from "@/lib/access/actor";
import { createInvitation } from "@/lib/invitations/write-invitations";
import { objectProbes, posted } from "../probe";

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

const terms = { expiresAt: "", quota: "5" };

export const actions = {
  async inviteByEmailAction({ instance, org, fresh }) {
    await instance.addApp(org, fresh());
    return { args: posted({ ...terms, orgId: org.id, email: `${fresh()}@example.com` }) };
  },
  createInvitationAction: async ({ org, fresh }) => ({
    args: posted({ ...terms, orgId: org.id, name: fresh(), code: "" }),
  }),
  updateInvitationAction: async (world) => ({ args: posted({ ...terms, ...(await addInvitation(world)) }) }),
  sendInvitationAction: async (world) => ({ args: posted(await addInvitation(world)) }),
  deleteInvitationAction: async (world) => ({ args: posted(await addInvitation(world)) }),
  searchApplicationsAction: async ({ org }) => ({ args: [org.id, ""] }),
};
