import { eq } from "drizzle-orm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { groups, models, permissions, roles, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { removeGroupMembers } from "@/lib/groups/members";
import { deleteGroup, updateGroup } from "@/lib/groups/write-groups";
import { updateOrganization } from "@/lib/organizations/write-organizations";
import { deletePermission, updatePermission } from "@/lib/permissions/write-permissions";
import { isRefusal } from "@/lib/refusal";
import { deleteRole, updateRole } from "@/lib/roles/write-roles";
import { deleteUser, updateUser } from "@/lib/users/write-users";
import { modelText, PATHS, policyWorld } from "@/test/policy";
import { loadPolicy } from "./load-policy";
import { answer, select } from "./select";

// Users, roles and permissions draw on the same few names, so that they collide and are reused.
const NAMES = ["a", "b", "c", "d", "e"];
const RESOURCES = ["doc", "do*", "sheet"];
const SCOPES = ["north", "south"];
const TEXTS = [
  PATHS,
  modelText({ m: "keyMatch(r.sub, p.sub) && r.obj == p.obj" }),
  modelText({ r: "sub, dom, obj, act", g: "_, _, _", m: "g(r.sub, p.sub, r.dom) && r.dom == p.dom && r.obj == p.obj" }),
];

const dice = fc.array(fc.integer({ min: 0, max: 9999 }), { minLength: 60, maxLength: 60 });

/** One random edit, made through the real operations. */
async function edit(w, rolls) {
  const { ctx } = w;
  const pick = (list) => list[rolls.pop() % list.length];
  const some = (list) => list.filter(() => pick([true, false]));
  const idsOf = async (table) =>
    (await ctx.db.select().from(table).where(eq(table.orgId, w.org.id)).orderBy(table.name)).map(({ id }) => id);
  const [userIds, roleIds, permissionIds, modelIds] = await Promise.all([users, roles, permissions, models].map(idsOf));
  const groupIds = await idsOf(groups);
  const [name, mostly, scopes] = [pick(NAMES), pick([true, true, true, false]), pick([[], [], ["north"], SCOPES])];
  const members = { userIds: some(userIds), groupIds: some(groupIds) };
  const role = { ...members, includedRoleIds: some(roleIds), enabled: mostly, scopes };
  const grant = {
    ...{ ...members, roleIds: some(roleIds), resources: some(RESOURCES), scopes, enabled: mostly },
    userPatterns: pick([[], [], ["org/*"]]),
    groupPatterns: pick([[], [], [], ["*"]]),
    effect: pick(["allow", "allow", "allow", "deny"]),
    modelId: pick([null, null, ...modelIds]),
  };
  const on = (ids, operation, patch) => () => ids.length > 0 && operation(ctx, system, pick(ids), patch);
  const twice = (step) => [step, step];

  const step = pick([
    ...twice(() => w.user(name, { disabled: !mostly })),
    ...twice(() => w.role(name, role)),
    ...twice(() => w.permission(name, grant)),
    on(userIds, updateUser, { name }),
    on(userIds, updateUser, { disabled: !mostly }),
    on(userIds, deleteUser),
    on(userIds, updateUser, { groupIds: members.groupIds }),
    ...twice(() => w.group(name, { userIds: members.userIds })),
    on(groupIds, updateGroup, { name, enabled: mostly }),
    on(groupIds, removeGroupMembers, members.userIds),
    on(groupIds, deleteGroup),
    on(roleIds, updateRole, { name }),
    on(roleIds, updateRole, role),
    on(roleIds, deleteRole),
    on(permissionIds, updatePermission, { name }),
    on(permissionIds, updatePermission, grant),
    on(permissionIds, deletePermission),
    () => w.editModel(pick(modelIds), { text: pick(TEXTS) }),
    () => updateOrganization(ctx, system, w.org.id, { name: pick(["acme", "apex"]) }),
  ]);
  try {
    await step();
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
}

function everyAnswer(policy) {
  const requests = ["acme", "apex", "group:acme"]
    .flatMap((org) => NAMES.map((name) => `${org}/${name}`))
    .flatMap((sub) => [[sub], ...SCOPES.map((scope) => [sub, scope])])
    .flatMap((start) => RESOURCES.map((resource) => [...start, resource, "read"]));
  const selectors = [
    { kind: "all" },
    ...RESOURCES.map((resource) => ({ kind: "resource", resource })),
    ...NAMES.filter((name) => policy.permissions.named(name)).map((name) => ({ kind: "permission", name })),
  ];
  return selectors.map((selector) => {
    const selection = select(policy, selector);
    const granted = requests.flatMap((request) =>
      answer(policy, selection, request, 0).flatMap((yes, group) => (yes ? `${request} by ${group}` : [])),
    );
    return { selector, revision: policy.revision, labels: selection.groups.map(({ label }) => label), granted };
  });
}

test.each([1, 2, 3])("a policy edited in place answers like a freshly loaded one (seed %i)", async (seed) => {
  const w = await policyWorld();
  await w.model("first", TEXTS[0]);
  await w.model("second", TEXTS[2]);
  const lagging = await w.addNode();
  const held = ({ ctx }) => ctx.policies.read(w.org.id, 0, (policy) => policy);
  const first = [await held(w), await held(lagging)];
  let granted = 0;

  for (const [step, rolls] of fc.sample(dice, { seed, numRuns: 120, unbiased: true }).entries()) {
    await edit(w, rolls);
    const fresh = everyAnswer(await loadPolicy(w.ctx.db, w.org.id, Date.now));
    expect(everyAnswer(await held(w)), `step ${step}`).toEqual(fresh);
    if (step % 10 === 9) expect(everyAnswer(await held(lagging)), `step ${step}, lagging`).toEqual(fresh);
    granted += fresh[0].granted.length;
  }
  expect(granted).toBeGreaterThan(0);
  expect(await held(w)).toBe(first[0]);
  expect(await held(lagging)).toBe(first[1]);
});
