import { eq } from "drizzle-orm";
import { models } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { addGroupMembers } from "@/lib/groups/members";
import { createGroup } from "@/lib/groups/write-groups";
import { createPermission } from "@/lib/permissions/write-permissions";
import { createRole } from "@/lib/roles/write-roles";
import { createUser } from "@/lib/users/write-users";
import { testInstance } from "./instance";

export function modelText({ r = "sub, obj, act", p = r, g = "_, _", e = "some(where (p.eft == allow))", m }) {
  return `[request_definition]\nr = ${r}\n[policy_definition]\np = ${p}\n[role_definition]\ng = ${g}
[policy_effect]\ne = ${e}\n[matchers]\nm = ${m}`;
}

export const PATHS = modelText({ m: "g(r.sub, p.sub) && keyMatch(r.obj, p.obj) && r.act == p.act" });

/** The organization `acme`, with an application that asks, and short ways to fill it through real operations. */
export async function policyWorld() {
  const instance = await testInstance();
  const { ctx } = instance;
  const org = await instance.addOrg("acme");
  const app = await instance.addApp(org, "shop", { apiAccess: "manage" });
  const orgId = org.id;
  const enforce = (request, query = "owner=acme", node = instance) => node.call(app, `/api/enforce?${query}`, request);

  return {
    ...instance,
    org,
    app,
    enforce,
    /** Whether any entry says yes, which is how Casdoor's SDKs read a reply. */
    async allows(request, query = undefined, node = undefined) {
      const reply = await enforce(request, query, node);
      if (reply.status !== "ok") throw new Error(reply.msg);
      return reply.data.includes(true);
    },
    user: (name, fields = {}) => createUser(ctx, system, { orgId, name, ...fields }),
    async group(name, { userIds = [], ...fields } = {}) {
      const group = await createGroup(ctx, system, { orgId, name, ...fields });
      await addGroupMembers(ctx, system, group.id, userIds);
      return group;
    },
    role: (name, fields = {}) => createRole(ctx, system, { orgId, name, ...fields }),
    permission: (name, fields = {}) =>
      createPermission(ctx, system, { orgId, name, resources: ["report"], actions: ["read"], ...fields }),
    model: (name, text) =>
      change(ctx, system, async (tx, record) => {
        const [after] = await tx.insert(models).values({ orgId, name, text }).returning();
        record("add-model", { object: after, after });
        return after;
      }),
    editModel: (id, fields) => editModel(ctx, system, id, fields),
  };
}

/** Unlike the operation, this does not check the text. */
export function editModel(ctx, actor, id, fields) {
  return change(ctx, actor, async (tx, record) => {
    const [after] = await tx.update(models).set(fields).where(eq(models.id, id)).returning();
    record("update-model", { object: after, after });
  });
}
