import { system } from "@/lib/access/actor";
import type { NewPermission } from "@/lib/permissions/schemas";
import { createPermission } from "@/lib/permissions/write-permissions";
import { createRole, updateRole } from "@/lib/roles/write-roles";
import type { Demo } from "./demo";
import { addGroups } from "./groups";
import type { Person } from "./people";

const DAY_MS = 24 * 60 * 60_000;

/** Roles that hold groups and each other, and permissions that allow, deny and expire. */
export async function addAccess(demo: Demo, people: Record<Person, string>): Promise<void> {
  const { ctx, orgId } = demo;
  const teams = await addGroups(demo, people);
  async function role(name: string, description: string, members: Person[], ...includedRoleIds: string[]) {
    const userIds = members.map((member) => people[member]);
    return (await createRole(ctx, system, { orgId, name, description, userIds, includedRoleIds })).id;
  }
  const lead = await role("support-lead", "Runs the support desk", ["priya"]);
  const support = await role("support", "Answers customers", ["ana", "ben", "leo", "sam"], lead);
  const finance = await role("finance", "Bills customers and pays suppliers", []);
  const engineering = await role("engineering", "Builds and runs the product", []);
  const contractor = await role("contractor", "Works here for a fixed term", ["leo", "dara"]);
  const staff = await role("staff", "Everyone who works here", ["maya", "ingrid"], support, finance, engineering);
  await updateRole(ctx, system, support, { groupIds: [teams.helpdesk] });
  await updateRole(ctx, system, finance, { groupIds: [teams.accounting] });
  await updateRole(ctx, system, engineering, { groupIds: [teams.platform] });

  const inDays = (days: number): Date => new Date(Math.floor(ctx.now().getTime() / DAY_MS + days) * DAY_MS);
  const permissions: Omit<NewPermission, "orgId">[] = [
    { name: "read-handbook", roleIds: [staff], resources: ["handbook", "calendar"], actions: ["read"] },
    { name: "work-tickets", roleIds: [support], resources: ["tickets"], actions: ["read", "write"] },
    { name: "see-customers", roleIds: [support, finance], resources: ["customers"], actions: ["read"] },
    { name: "issue-refunds", roleIds: [lead, finance], resources: ["refunds"], actions: ["read", "approve"] },
    { name: "keep-books", roleIds: [finance], resources: ["invoices", "payroll"], actions: ["read", "write"] },
    { name: "ship-releases", roleIds: [engineering], resources: ["staging", "production"], actions: ["deploy"] },
    { name: "handle-incidents", groupIds: [teams["on-call"]], resources: ["production"], actions: ["restart"] },
    {
      name: "limit-contractors",
      description: "Contractors neither see customer data nor deploy to production, whatever else they hold.",
      effect: "deny",
      roleIds: [contractor],
      resources: ["customers", "production"],
      actions: ["read", "deploy"],
    },
    {
      name: "year-end-audit",
      userIds: [people.ingrid],
      resources: ["invoices"],
      actions: ["read"],
      expiresAt: inDays(30),
    },
    {
      name: "holiday-cover",
      userIds: [people.ana],
      resources: ["refunds"],
      actions: ["approve"],
      expiresAt: inDays(-9),
    },
  ];
  for (const permission of permissions) await createPermission(ctx, system, { orgId, ...permission });
}
