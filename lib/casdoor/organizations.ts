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
  mfaItems: z.array(goObject({ rule: z.string().optional() })).optional(),
  // Ours.
  twoStepRequiredOf: newOrganization.shape.twoStepRequiredOf,
  portalName: z.string().optional(),
  disableSignin: unsupported,
  ipWhitelist: unsupported,
});

type Body = z.infer<typeof body>;
type RequiredOf = Organization["twoStepRequiredOf"];

/** Clients send back what they read, so of the two fields, the one that differs from the setting is the edit. */
function requiredOf({ mfaItems, twoStepRequiredOf }: Body, held: RequiredOf): RequiredOf | undefined {
  const ofEveryone = mfaItems?.some(({ rule }) => rule === "Required");
  if (ofEveryone === undefined || ofEveryone === (held === "everyone")) return twoStepRequiredOf;
  if (ofEveryone) return "everyone";
  return twoStepRequiredOf === "admins" ? "admins" : "nobody";
}

export function presentOrganization(organization: Organization): object {
  const { name, displayName, logo, portalName, passwordOptions, twoStepRequiredOf, createdAt } = organization;
  return {
    owner: ADMIN_OWNER,
    name,
    createdTime: timeText(createdAt),
    displayName,
    logo,
    portalName,
    passwordType: "argon2id",
    passwordOptions,
    mfaItems: [{ name: "app", rule: twoStepRequiredOf === "everyone" ? "Required" : "Optional" }],
    twoStepRequiredOf,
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

export const organizationKind: ObjectKind<Body> = {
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
    const twoStepRequiredOf = requiredOf(input, "nobody");
    await createOrganization(ctx, actor, checked(newOrganization, { ...input, twoStepRequiredOf }));
  },
  async update(ctx, actor, { name }, input) {
    const { id, twoStepRequiredOf: held } = await getOrganizationByName(ctx, actor, name);
    authorize(ctx, actor, id, "organization", "update");
    const wanted = input.defaultApplication;
    const defaultApplicationId = wanted === undefined ? undefined : await applicationId(ctx, actor, id, wanted);
    const patch = { ...input, defaultApplicationId, twoStepRequiredOf: requiredOf(input, held) };
    return updateOrganization(ctx, actor, id, checked(organizationPatch, patch));
  },
  async remove(ctx, actor, { name }) {
    await deleteOrganization(ctx, actor, (await getOrganizationByName(ctx, actor, name)).id);
  },
};
