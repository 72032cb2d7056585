import { system } from "@/lib/access/actor";
import { createRole } from "@/lib/roles/write-roles";
import { objectProbes, posted, type World } from "../probe";

const someone = ({ instance, org, fresh }: World) => instance.addUser(org, fresh());

const aboutSomeone = (fields) => async (world: World) => {
  const { id, name } = await someone(world);
  return { args: posted({ id, name, ...fields }) };
};

export const routes = objectProbes(
  "user",
  async (world) => ({ owner: world.org.name, name: (await someone(world)).name }),
  ({ org, fresh }) => ({ owner: org.name, name: fresh() }),
);

export const actions = {
  searchUsersAction: async ({ org }: World) => ({ args: [org.id, ""] }),
  createUserAction: async ({ org, fresh }: World) => ({ args: posted({ orgId: org.id, name: fresh() }) }),
  updateUserAction: aboutSomeone({ displayName: "Changed", email: "", phone: "" }),
  setConsoleRolesAction: aboutSomeone({ consoleRoles: "auditor" }),
  setUserPasswordAction: aboutSomeone({ password: "chosen by an intruder" }),
  setUserDisabledAction: aboutSomeone({ disabled: "true" }),
  async giveRoleAction(world: World) {
    const role = await createRole(world.ctx, system, { orgId: world.org.id, name: world.fresh() });
    return aboutSomeone({ roleId: role.id })(world);
  },
  resetFactorsAction: aboutSomeone({}),
  unlockUserAction: aboutSomeone({}),
  sendUserResetAction: aboutSomeone({}),
  async changeUsersAction(world: World) {
    return { args: posted({ orgId: world.org.id, operation: "disable", ids: (await someone(world)).id }) };
  },
  deleteUserAction: aboutSomeone({}),
};
