import { system } from "@/lib/access/actor";
import { createRole } from "@/lib/roles/write-roles";
import { objectProbes, posted } from "../probe";

const addRole = ({ ctx, org, fresh }, fields = {}) =>
  createRole(ctx, system, { orgId: org.id, name: fresh(), ...fields });

export const routes = objectProbes(
  "role",
  async (world) => ({ owner: world.org.name, name: (await addRole(world)).name }),
  ({ org, fresh }) => ({ owner: org.name, name: fresh() }),
);

export const actions = {
  createRoleAction: async ({ org, fresh }) => ({ args: posted({ orgId: org.id, name: fresh() }) }),
  updateRoleAction: async (world) => ({
    args: posted({ id: (await addRole(world)).id, name: world.fresh(), displayName: "", description: "" }),
  }),
  deleteRoleAction: async (world) => ({ args: posted({ id: (await addRole(world)).id }) }),
  async addMembersAction(world) {
    const user = await world.instance.addUser(world.org, world.fresh());
    return { args: posted({ roleId: (await addRole(world)).id, userIds: user.id }) };
  },
  async removeMembersAction(world) {
    const userIds = [(await world.instance.addUser(world.org, world.fresh())).id];
    return { args: posted({ roleId: (await addRole(world, { userIds })).id, userIds }) };
  },
  searchRolesAction: async ({ org }) => ({ args: [org.id, ""] }),
};
