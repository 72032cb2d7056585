import { system } from "@/lib/access/actor";
import { addGroupMembers } from "@/lib/groups/members";
import { createGroup } from "@/lib/groups/write-groups";
import type { Demo } from "./demo";
import type { Person } from "./people";

export type Team = "helpdesk" | "accounting" | "platform" | "on-call";

/** Two departments and their teams. Resolves to the teams' ids. */
export async function addGroups({ ctx, orgId }: Demo, people: Record<Person, string>): Promise<Record<Team, string>> {
  async function group(name: string, description: string, members: Person[], parentId?: string) {
    const { id } = await createGroup(ctx, system, { orgId, name, description, parentId });
    await addGroupMembers(
      ctx,
      system,
      id,
      members.map((member) => people[member]),
    );
    return id;
  }
  const operations = await group("operations", "Customers and money", ["maya", "priya", "farid"]);
  const product = await group("product", "Design and engineering", ["tomas"]);
  const platform = await group("platform", "Servers and releases", ["chen", "dara", "tomas"], product);
  return {
    helpdesk: await group("helpdesk", "First line of support", ["ana", "ben", "leo"], operations),
    accounting: await group("accounting", "Invoices and payroll", ["farid", "hana"], operations),
    platform,
    "on-call": await group("on-call", "Carries the pager this month", ["chen"], platform),
  };
}
