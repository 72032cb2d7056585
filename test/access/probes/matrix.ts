import { system } from "@/lib/access/actor";
import { createRole } from "@/lib/roles/write-roles";
import { posted } from "../probe";

async function cell({ ctx, org, fresh }) {
  const role = await createRole(ctx, system, { orgId: org.id, name: fresh() });
  return posted({ roleId: role.id, resource: "report", added: "read" });
}

export const actions = {
  editCellAction: async (world) => ({ args: await cell(world) }),
  previewCellAction: async (world) => ({ args: (await cell(world)).slice(1) }),
};
