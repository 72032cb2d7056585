import { system } from "@/lib/access/actor";
import { createPermission } from "@/lib/permissions/write-permissions";
import { objectProbes, posted } from "../probe";

const addPermission = ({ ctx, org, fresh }) => createPermission(ctx, system, { orgId: org.id, name: fresh() });

const form = { displayName: "", description: "", resources: "report", actions: "read", effect: "allow", expiresAt: "" };

export const routes = objectProbes(
  "permission",
  async (world) => ({ owner: world.org.name, name: (await addPermission(world)).name }),
  ({ org, fresh }) => ({ owner: org.name, name: fresh() }),
);

export const actions = {
  createPermissionAction: async ({ org, fresh }) => ({ args: posted({ ...form, orgId: org.id, name: fresh() }) }),
  updatePermissionAction: async (world) => ({
    args: posted({ ...form, id: (await addPermission(world)).id, name: world.fresh() }),
  }),
  deletePermissionAction: async (world) => ({ args: posted({ id: (await addPermission(world)).id }) }),
};
