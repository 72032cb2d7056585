import { system } from "@/lib/access/actor";
import { addGroupMembers } from "@/lib/groups/members";
import { createGroup } from "@/lib/groups/write-groups";
import { objectProbes, posted } from "../probe";

const addGroup = ({ ctx, org, fresh }) => createGroup(ctx, system, { orgId: org.id, name: fresh() });
const addUser = ({ instance, org, fresh }) => instance.addUser(org, fresh());

export const routes = objectProbes(
  "group",
  async (world) => ({ owner: world.org.name, name: (await addGroup(world)).name }),
  ({ org, fresh }) => ({ owner: org.name, name: fresh() }),
);

export const actions = {
  createGroupAction: async ({ org, fresh }) => ({ args: posted({ orgId: org.id, name: fresh() }) }),
  updateGroupAction: async (world) => ({
    args: posted({ id: (await addGroup(world)).id, name: world.fresh(), displayName: "", description: "" }),
  }),
  deleteGroupAction: async (world) => ({ args: posted({ id: (await addGroup(world)).id }) }),
  addGroupMembersAction: async (world) => ({
    args: posted({ groupId: (await addGroup(world)).id, userIds: (await addUser(world)).id }),
  }),
  joinGroupAction: async (world) => ({
    args: posted({ groupId: (await addGroup(world)).id, userId: (await addUser(world)).id }),
  }),
  async removeGroupMembersAction(world) {
    const [groupId, userIds] = [(await addGroup(world)).id, [(await addUser(world)).id]];
    await addGroupMembers(world.ctx, system, groupId, userIds);
    return { args: posted({ groupId, userIds }) };
  },
  searchGroupsAction: async ({ org }) => ({ args: [org.id, ""] }),
};
