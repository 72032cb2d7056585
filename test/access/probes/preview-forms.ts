import { system } from "@/lib/access/actor";
import { createRole } from "@/lib/roles/write-roles";
import { posted } from "../probe";

export const actions = {
  async previewEditAction({ ctx, org, fresh }) {
    const role = await createRole(ctx, system, { orgId: org.id, name: fresh() });
    return { args: [org.id, "delete-role", posted({ id: role.id })[1]] };
  },
};
