import { z } from "zod";
import { getOrganizationByName, listOrganizations, type Organization } from "@/lib/organizations/read-organizations";
import { newOrganization, organizationPatch } from "@/lib/organizations/schemas";
import { createOrganization, deleteOrganization, updateOrganization } from "@/lib/organizations/write-organizations";
import { ADMIN_OWNER, checked, goObject, timeText, unsupported, type ObjectKind } from "./shapes";

const body = goObject({
  name: z.string().optional(),
  displayName: z.string().optional(),
  logo: z.string().optional(),
  disableSignin: unsupported,
  ipWhitelist: unsupported,
});

export function presentOrganization({ name, displayName, logo, createdAt }: Organization): object {
  return { owner: ADMIN_OWNER, name, createdTime: timeText(createdAt), displayName, logo, passwordType: "argon2id" };
}

export const organizationKind: ObjectKind<z.infer<typeof body>> = {
  noun: "organization",
  body,
  async list(ctx, actor, _owner, query) {
    const page = await listOrganizations(ctx, actor, query);
    return { ...page, rows: page.rows.map(presentOrganization) };
  },
  get: async (ctx, actor, { name }) => presentOrganization(await getOrganizationByName(ctx, actor, name)),
  async add(ctx, actor, input) {
    await createOrganization(ctx, actor, checked(newOrganization, input));
  },
  async update(ctx, actor, { name }, input) {
    const { id } = await getOrganizationByName(ctx, actor, name);
    return updateOrganization(ctx, actor, id, checked(organizationPatch, input));
  },
  async remove(ctx, actor, { name }) {
    await deleteOrganization(ctx, actor, (await getOrganizationByName(ctx, actor, name)).id);
  },
};
