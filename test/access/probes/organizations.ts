import { system } from "@/lib/access/actor";
import { createMailServer } from "@/lib/mail/servers";
import { setAdmin } from "@/lib/organizations/admins";
import { objectProbes, posted } from "../probe";
import { onTestFinished } from "vitest";
import { startMailbox } from "../../smtp";

export const routes = objectProbes(
  "organization",
  async ({ instance, fresh }) => ({ owner: "admin", name: (await instance.addOrg(fresh())).name }),
  ({ fresh }) => ({ owner: "admin", name: fresh() }),
  { own: true },
);

const smtp = { host: "127.0.0.1", security: "none", fromAddress: "id@example.com" };

/** An organization has one mail server at most, so each probe takes a new one. */
async function withMailServer({ ctx, instance, fresh }) {
  const mailbox = await startMailbox();
  onTestFinished(mailbox.close);
  const { id: orgId } = await instance.addOrg(fresh());
  const port = new URL(mailbox.url).port;
  await createMailServer(ctx, system, { ...smtp, orgId, port: Number(port) });
  return { orgId, port };
}

export const actions = {
  createOrganizationAction: async ({ fresh }) => ({ args: posted({ name: fresh() }) }),
  updateOrganizationAction: async ({ org, fresh }) => ({ args: posted({ id: org.id, portalName: fresh() }) }),
  setPasswordRulesAction: async ({ org }) => ({ args: posted({ id: org.id, passwordOptions: "AtLeast8" }) }),
  async deleteOrganizationAction({ instance, fresh }) {
    const { id, name } = await instance.addOrg(fresh());
    return { args: posted({ id, confirmation: name }) };
  },
  appointAdminAction: async ({ instance, org, fresh }) => ({
    args: posted({ orgId: org.id, userId: (await instance.addUser(org, fresh())).id }),
  }),
  async removeAdminAction({ ctx, instance, org, fresh }) {
    const { id: userId } = await instance.addUser(org, fresh());
    await setAdmin(ctx, system, org.id, userId, true);
    return { args: posted({ orgId: org.id, userId }) };
  },
  saveMailServerAction: async (world) => ({
    args: posted({ ...smtp, ...(await withMailServer(world)), fromName: "Changed", version: "1" }),
  }),
  removeMailServerAction: async (world) => ({ args: posted(await withMailServer(world)) }),
  sendTestMailAction: async (world) => ({ args: posted({ ...(await withMailServer(world)), to: "ana@example.com" }) }),
};
