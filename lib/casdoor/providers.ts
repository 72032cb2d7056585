import { z } from "zod";
import type { ClaimMapping } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { getProviderByName, listProviders, type ProviderView } from "@/lib/providers/read-providers";
import { addressesOf, claimMapping, newProvider, providerPatch, providerType } from "@/lib/providers/schemas";
import type { AddressField, ProviderType } from "@/lib/providers/schemas";
import { createProvider, deleteProvider, updateProvider } from "@/lib/providers/write-providers";
import { Refusal } from "@/lib/refusal";
import { checkOwner } from "./references";
import { checked, goObject, MASK, timeText, unsupported, type ObjectId, type ObjectKind } from "./shapes";

const text = z.string().optional();
const flag = z.boolean().optional();

const body = goObject({
  owner: text,
  name: text,
  displayName: text,
  category: text,
  type: text,
  clientId: text,
  clientSecret: text,
  issuerUrl: text,
  domain: text,
  customAuthUrl: text,
  customTokenUrl: text,
  customUserInfoUrl: text,
  customLogo: text,
  scopes: text,
  userMapping: z.record(z.string(), z.string()).optional(),
  enablePkce: flag,
  emailRegex: unsupported,
  // Ours.
  enabled: flag,
  clientAuth: text,
  trustEmail: flag,
});

type Body = z.infer<typeof body>;

export const casdoorTypes: Record<ProviderType, string> = {
  oidc: "OIDC",
  oauth: "Custom",
  github: "GitHub",
  google: "Google",
  microsoft: "AzureAD",
  gitlab: "GitLab",
};

function checkCategory({ category }: Body): void {
  if (!category || category === "OAuth") return;
  const message = `Providers of the category "${category}" are not supported. Use OAuth.`;
  throw new Refusal("provider.unsupported", { field: "category", message });
}

function typeOf({ type = "" }: Body): ProviderType {
  // Casdoor numbers its custom types, as each needs a column of the user.
  const plain = type.replace(/^Custom\d+$/, "Custom");
  const found = providerType.options.find((ours) => casdoorTypes[ours] === plain);
  if (found) return found;
  const message = `The type "${type}" is not supported. Use one of: ${Object.values(casdoorTypes).join(", ")}.`;
  throw new Refusal("provider.unsupported", { field: "type", message });
}

const mappingKey = (field: string): string => (field === "avatar" ? "avatarUrl" : field);

/** Casdoor has one path for a field. Several are written with commas between them. */
function mappingFrom(userMapping: Record<string, string>): ClaimMapping {
  const paths = (field: string): string[] =>
    (userMapping[mappingKey(field)] ?? "").split(",").filter((path) => path.trim());
  return Object.fromEntries(claimMapping.keyof().options.map((field) => [field, paths(field)]));
}

/** Casdoor's own console fills in the custom addresses for every type, so only those that the type uses are read. */
function addressesFrom(type: ProviderType, input: Body): object {
  const tenant = type === "microsoft" && input.domain;
  const given: Record<AddressField, string | undefined> = {
    issuer: tenant ? `https://login.microsoftonline.com/${tenant}/v2.0` : input.issuerUrl,
    authorizationUrl: input.customAuthUrl,
    tokenUrl: input.customTokenUrl,
    userinfoUrl: input.customUserInfoUrl,
  };
  return Object.fromEntries(addressesOf[type].map((field) => [field, given[field]]));
}

function settingsOf(type: ProviderType, input: Body): object {
  return {
    ...input,
    ...addressesFrom(type, input),
    clientSecret: input.clientSecret === MASK ? undefined : input.clientSecret,
    logo: input.customLogo,
    scope: input.scopes,
    pkce: input.enablePkce,
    mapping: input.userMapping && mappingFrom(input.userMapping),
  };
}

function present(owner: string, provider: ProviderView): object {
  const { name, displayName, clientId, enabled, clientAuth, trustEmail } = provider;
  const mapped = Object.entries(provider.mapping).filter(([, paths]) => paths.length > 0);
  return {
    owner,
    name,
    createdTime: timeText(provider.createdAt),
    displayName,
    category: "OAuth",
    type: casdoorTypes[provider.type],
    clientId,
    clientSecret: provider.hasSecret ? MASK : "",
    issuerUrl: provider.issuer,
    customAuthUrl: provider.authorizationUrl,
    customTokenUrl: provider.tokenUrl,
    customUserInfoUrl: provider.userinfoUrl,
    customLogo: provider.logo,
    scopes: provider.scope,
    userMapping: Object.fromEntries(mapped.map(([field, paths]) => [mappingKey(field), paths.join(",")])),
    enablePkce: provider.pkce,
    enabled,
    clientAuth,
    trustEmail,
  };
}

async function find(ctx: Context, actor: Actor, { owner, name }: ObjectId): Promise<ProviderView> {
  return getProviderByName(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id, name);
}

export const providerKind: ObjectKind<Body> = {
  noun: "provider",
  body,
  async list(ctx, actor, owner, query) {
    const page = await listProviders(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id, query);
    return { ...page, rows: page.rows.map((provider) => present(owner, provider)) };
  },
  get: async (ctx, actor, id) => present(id.owner, await find(ctx, actor, id)),
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    authorize(ctx, actor, org.id, "provider", "create");
    checkCategory(input);
    const type = typeOf(input);
    await createProvider(ctx, actor, checked(newProvider, { ...settingsOf(type, input), type, orgId: org.id }));
  },
  async update(ctx, actor, id, input) {
    const provider = await find(ctx, actor, id);
    checkOwner({ id: provider.orgId, name: id.owner }, input.owner);
    checkCategory(input);
    if (input.type && typeOf(input) !== provider.type) {
      const message = "type: It cannot change, because linked accounts belong to it. Add another provider.";
      throw new Refusal("input.invalid", { field: "type", message });
    }
    return updateProvider(ctx, actor, provider.id, checked(providerPatch, settingsOf(provider.type, input)));
  },
  async remove(ctx, actor, id) {
    await deleteProvider(ctx, actor, (await find(ctx, actor, id)).id);
  },
};
