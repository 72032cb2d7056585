import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { defaultApplicationNames, doorChoices } from "@/lib/organizations/door";
import { getOrganizationByName, listOrganizations, type Organization } from "@/lib/organizations/read-organizations";
import { newOrganization, organizationPatch } from "@/lib/organizations/schemas";
import { createOrganization, deleteOrganization, updateOrganization } from "@/lib/organizations/write-organizations";
import { Refusal } from "@/lib/refusal";
import { ADMIN_OWNER, checked, goObject, timeText, unsupported, type ObjectKind } from "./shapes";

const body = goObject({
  name: z.string().optional(),
  displayName: z.string().optional(),
  logo: z.string().optional(),
  passwordOptions: z.array(z.string()).optional(),
  defaultApplication: z.string().optional(),
  // Ours.
  portalName: z.string().optional(),
  disableSignin: unsupported,
  ipWhitelist: unsupported,
});

export function presentOrganization(organization: Organization): object {
  const { name, displayName, logo, portalName, passwordOptions, createdAt } = organization;
  return {
    owner: ADMIN_OWNER,
    name,
    createdTime: timeText(createdAt),
    displayName,
    logo,
    portalName,
    passwordType: "argon2id",
    passwordOptions,
  };
}

/** With the name of each one's default application. */
export async function presentOrganizations(ctx: Context, rows: Organization[]): Promise<object[]> {
  const names = await defaultApplicationNames(ctx, rows);
  return rows.map((row) => ({ ...presentOrganization(row), defaultApplication: names.get(row.id) ?? "" }));
}

async function applicationId(ctx: Context, actor: Actor, orgId: string, name: string): Promise<string | null> {
  if (name === "") return null;
  const found = (await doorChoices(ctx, actor, orgId)).find((application) => application.name === name);
  if (found) return found.id;
  const message = `defaultApplication: The organization has no application "${name}".`;
  throw new Refusal("reference.unknown", { field: "defaultApplication", message });
}

export const organizationKind: ObjectKind<z.infer<typeof body>> = {
  noun: "organization",
  body,
  async list(ctx, actor, _owner, query) {
    const page = await listOrganizations(ctx, actor, query);
    return { ...page, rows: await presentOrganizations(ctx, page.rows) };
  },
  async get(ctx, actor, { name }) {
    return only(await presentOrganizations(ctx, [await getOrganizationByName(ctx, actor, name)]));
  },
  // A new organization has no applications, so only an update can name the default one.
  async add(ctx, actor, input) {
    await createOrganization(ctx, actor, checked(newOrganization, input));
  },
  async update(ctx, actor, { name }, input) {
    const { id } = await getOrganizationByName(ctx, actor, name);
    authorize(ctx, actor, id, "organization", "update");
    const wanted = input.defaultApplication;
    const defaultApplicationId = wanted === undefined ? undefined : await applicationId(ctx, actor, id, wanted);
    return updateOrganization(ctx, actor, id, checked(organizationPatch, { ...input, defaultApplicationId }));
  },
  async remove(ctx, actor, { name }) {
    await deleteOrganization(ctx, actor, (await getOrganizationByName(ctx, actor, name)).id);
  },
};
