import { describe, expect, onTestFinished, test, vi } from "vitest";
import { roles } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { Pace } from "@/lib/engine";
import { createGroup } from "@/lib/groups/write-groups";
import { listPermissions } from "@/lib/permissions/read-permissions";
import { createPermission } from "@/lib/permissions/write-permissions";
import { decide } from "@/lib/policies/decide";
import { createRole, updateRole } from "@/lib/roles/write-roles";
import { testInstance } from "@/test/instance";
import { editCell } from "./edit-cell";
import { getMatrix } from "./matrix";
import { previewCell } from "./preview-cell";
import { getRoleGraph } from "./role-graph";
import { graphQuery, matrixQuery } from "./schemas";

async function setUp() {
  const instance = await testInstance();
  const { ctx } = instance;
  const org = await instance.addOrg("acme");
  const orgId = org.id;
  const role = (name, fields = {}) => createRole(ctx, system, { orgId, name, ...fields });
  const permission = (name, roles, resources, actions, fields = {}) =>
    createPermission(ctx, system, { orgId, name, roleIds: roles.map(({ id }) => id), resources, actions, ...fields });
  /** Each cell that is not empty, such as "editor docs read allowed own". */
  async function cells(query = {}) {
    const { roles } = await getMatrix(ctx, system, orgId, matrixQuery.parse(query));
    return roles.rows.flatMap(({ name, cells }) =>
      cells.flatMap(({ resource, marks }) =>
        marks
          .filter(({ answer }) => answer !== "none")
          .map(({ action, answer, own }) => `${name} ${resource} ${action} ${answer}${own ? " own" : ""}`),
      ),
    );
  }
  const edit = ({ id }, resource, change) =>
    editCell(ctx, system, { roleId: id, resource, grant: [], revoke: [], ...change });
  const stored = async () => (await listPermissions(ctx, system, orgId, { q: "", page: 1, sort: "name" })).rows;
  return { ...instance, org, orgId, role, permission, cells, edit, stored };
}

const names = ({ columns }) => columns.map(({ nodes }) => nodes.map(({ name }) => name));

describe("the role graph", () => {
  test("runs from groups through roles to permissions, and a focus keeps only the paths through it", async () => {
    const { ctx, orgId, role, permission } = await setUp();
    const desk = await createGroup(ctx, system, { orgId, name: "desk" });
    const support = await role("support", { groupIds: [desk.id] });
    const finance = await role("finance");
    const staff = await role("staff", { includedRoleIds: [support.id, finance.id] });
    await permission("handbook", [staff], ["handbook"], ["read"]);
    await permission("books", [finance], ["books"], ["read"]);
    const draw = (query) => getRoleGraph(ctx, system, orgId, graphQuery.parse(query));

    expect(names(await draw({}))).toEqual([["desk"], ["finance", "support"], ["staff"], ["books", "handbook"]]);
    const focused = await draw({ focus: `role:${support.id}` });
    expect(names(focused)).toEqual([["desk"], ["support"], ["staff"], ["handbook"]]);
    expect(focused.links).toHaveLength(3);
    expect(names(await draw({ q: "BOOKS" }))).toEqual([["finance"], ["books"]]);

    await updateRole(ctx, system, finance.id, { includedRoleIds: [staff.id] });
    expect(
      names(await draw({}))
        .flat()
        .sort(),
    ).toEqual(["books", "desk", "finance", "handbook", "staff", "support"]);
  });

  test("keeps a role that grants something ahead of those that do not", async () => {
    const { ctx, orgId, role, permission } = await setUp();
    await ctx.db.insert(roles).values(Array.from({ length: 30 }, (_, index) => ({ orgId, name: `idle-${index}` })));
    const last = await role("zookeeper");
    const feed = await permission("feed", [last], ["lions"], ["feed"]);
    const { links } = await getRoleGraph(ctx, system, orgId, graphQuery.parse({}));
    expect(links).toEqual([{ from: `role:${last.id}`, to: `permission:${feed.id}` }]);
  });

  test("counts what it leaves out of a long column", async () => {
    const { ctx, orgId } = await setUp();
    await ctx.db.insert(roles).values(Array.from({ length: 500 }, (_, index) => ({ orgId, name: `role-${index}` })));
    const omitted = async (query) =>
      (await getRoleGraph(ctx, system, orgId, graphQuery.parse(query))).columns[0].omitted;
    expect(await Promise.all([{}, { size: "large" }, { q: "role-49" }].map(omitted))).toEqual([480, 200, 0]);
  });
});

test.each([
  ["graph", getRoleGraph, graphQuery],
  ["matrix", getMatrix, matrixQuery],
])("the %s lets other work run whenever its time is up, and comes out the same", async (_, get, query) => {
  const { ctx, orgId, role, permission } = await setUp();
  await permission("edit", [await role("editor"), await role("chief")], ["docs", "wiki"], ["read"]);
  const draw = () => get(ctx, system, orgId, query.parse({}));
  const whole = await draw();

  const spies = [vi.spyOn(Pace.prototype, "rest"), vi.spyOn(Pace.prototype, "due", "get").mockReturnValue(true)];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  expect(await draw()).toEqual(whole);
  expect(spies[0].mock.calls.length).toBeGreaterThan(4);
});

describe("the matrix", () => {
  test("tells apart what is granted, inherited, denied and scoped, and leaves out what is not in force", async () => {
    const { role, permission, cells } = await setUp();
    const chief = await role("chief");
    const editor = await role("editor", { includedRoleIds: [chief.id] });
    await permission("edit", [editor], ["docs"], ["read", "write"]);
    await permission("hands-off", [chief], ["docs"], ["write"], { effect: "deny" });
    await permission("local", [chief], ["shop"], ["open"], { scopes: ["paris"] });
    await permission("over", [chief], ["shop"], ["close"], { expiresAt: new Date(1000) });
    expect(await cells()).toEqual([
      "chief docs read allowed",
      "chief docs write denied",
      "chief shop open depends",
      "editor docs read allowed own",
      "editor docs write allowed own",
    ]);
    expect(await cells({ q: "chi", resource: "sho" })).toEqual(["chief shop open depends"]);
  });

  test("does not give a role the access of a user with its name", async () => {
    const { org, role, permission, cells, addUser } = await setUp();
    const namesake = await addUser(org, "editor");
    await role("editor");
    await permission("personal", [], ["docs"], ["read"], { userIds: [namesake.id] });
    expect(await cells()).toEqual([]);
  });

  test.each([
    ["shared with another role", 2, ["docs", "wiki"], ["read", "write"]],
    ["over several resources", 1, ["docs", "wiki"], ["read", "write"]],
    ["over several actions", 1, ["docs"], ["read", "write"]],
    ["for that alone", 1, ["docs"], ["write"]],
  ])("revoking from a permission %s changes one cell, and keeps its expiry", async (_, count, resources, actions) => {
    const { role, permission, cells, edit, stored } = await setUp();
    const roles = [await role("editor"), await role("chief")];
    const expiresAt = new Date("2099-01-01");
    await permission("edit", roles.slice(0, count), resources, actions, { expiresAt });
    const before = await cells();
    await edit(roles[0], "docs", { revoke: ["write"] });
    expect(await cells()).toEqual(before.filter((cell) => cell !== "editor docs write allowed own"));
    expect(await cells()).toHaveLength(before.length - 1);
    for (const left of await stored()) expect(left.expiresAt).toEqual(expiresAt);
  });

  test("a preview of a split names only the access that is lost, and writes nothing", async () => {
    const { ctx, org, role, permission, stored, addUser } = await setUp();
    const editor = await role("editor", { userIds: [(await addUser(org, "ada")).id] });
    await permission("edit", [editor, await role("chief")], ["docs", "wiki"], ["read", "write"]);
    const before = await stored();
    const cell = { roleId: editor.id, resource: "docs", grant: [], revoke: ["write"] };
    expect(await previewCell(ctx, system, cell)).toMatchObject({
      preview: { gained: [], lost: [{ user: "acme/ada", resource: "docs", action: "write" }] },
      steps: [
        "Take editor out of edit.",
        "Create editor-edit: editor may read, write on wiki.",
        "Create editor-docs: editor may read on docs.",
        "Hide what moved from any application that asks about edit alone, by its permissionId.",
      ],
    });
    expect(await stored()).toEqual(before);
  });

  test("granting widens no shared permission, reuses its own, and reaches the role's members", async () => {
    const { ctx, org, role, permission, cells, edit, stored, addUser } = await setUp();
    const editor = await role("editor", { userIds: [(await addUser(org, "ada")).id] });
    await permission("editor-docs", [editor, await role("chief")], ["/docs"], ["read"]);
    expect(await edit(editor, "/docs", { grant: ["read", "write"] })).toEqual([
      "Create editor-docs-2: editor may write on /docs.",
    ]);
    expect(await edit(editor, "/docs", { grant: ["sign"] })).toEqual(["Add sign to editor-docs-2."]);
    expect(await stored()).toHaveLength(2);
    expect(await cells({ q: "chief" })).toEqual(["chief /docs read allowed own"]);
    const selector = { kind: "all", orgName: "acme" } as const;
    expect((await decide(ctx, system, { selector }, ["acme/ada", "/docs", "sign"])).answers).toEqual([true]);
  });
});
