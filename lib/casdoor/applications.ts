import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { getApplicationByName, listApplications, type ApplicationView } from "@/lib/applications/read-applications";
import { applicationPatch, newApplication } from "@/lib/applications/schemas";
import { createApplication, deleteApplication, updateApplication } from "@/lib/applications/write-applications";
import type { Context } from "@/lib/context";
import { getOrganization, getOrganizationByName } from "@/lib/organizations/read-organizations";
import type { Offer } from "@/lib/providers/schemas";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "@/lib/roles/schemas";
import { oidcFields, oidcSettingsOf, presentOidc, signingKeyIdOf } from "./application-oidc";
import { offersFrom, presentOffers, providerItems } from "./application-providers";
import { fullIds, resolveIds, texts } from "./references";
import { ADMIN_OWNER, checked, goObject, MASK, timeText, unsupported, type ObjectKind } from "./shapes";

const text = z.string().optional();
const flag = z.boolean().optional();

const body = goObject({
  name: text,
  organization: text,
  displayName: text,
  description: text,
  logo: text,
  homepageUrl: text,
  clientId: text,
  clientSecret: text,
  disableSignin: flag,
  enablePassword: flag,
  enableCodeSignin: flag,
  enableSignUp: flag,
  signupItems: z.array(goObject({ name: text, visible: flag, required: flag, rule: text })).optional(),
  ...oidcFields,
  providers: providerItems,
  tags: unsupported,
  ipWhitelist: unsupported,
  // Ours.
  apiAccess: text,
  requireVerifiedEmail: flag,
  requireInvitation: flag,
  restricted: flag,
  requiredGroups: texts,
  requiredRoles: texts,
  secretOverlapHours: z.number().optional(),
});

type Body = z.infer<typeof body>;

/** Casdoor's names for our settings. What the body leaves out stays undefined. */
function settingsOf({
  disableSignin,
  enablePassword,
  enableCodeSignin,
  enableSignUp,
  signupItems,
  ...same
}: Body): object {
  const shown = (name: string) => signupItems?.find((item) => item.name === name && item.visible);
  const verifiesEmail = shown("Email") && shown("Email")?.rule !== "No verification";
  return {
    ...same,
    ...oidcSettingsOf(same),
    clientId: same.clientId || undefined,
    clientSecret: same.clientSecret === MASK ? undefined : same.clientSecret || undefined,
    allowSignIn: disableSignin === undefined ? undefined : !disableSignin,
    allowPassword: enablePassword,
    allowMailedSignIn: enableCodeSignin,
    allowSignUp: enableSignUp,
    requireInvitation: shown("Invitation code")?.required || same.requireInvitation,
    requireVerifiedEmail: verifiesEmail || same.requireVerifiedEmail,
  };
}

export function presentApplication(application: ApplicationView): object {
  const { name, displayName, description, logo, homepageUrl, clientId, apiAccess, requireVerifiedEmail } = application;
  return {
    owner: ADMIN_OWNER,
    name,
    createdTime: timeText(application.createdAt),
    organization: application.orgName,
    displayName,
    description,
    logo,
    homepageUrl,
    clientId,
    clientSecret: application.hasSecret ? MASK : "",
    disableSignin: !application.allowSignIn,
    enablePassword: application.allowPassword,
    enableCodeSignin: application.allowMailedSignIn,
    enableSignUp: application.allowSignUp,
    requireInvitation: application.requireInvitation,
    apiAccess,
    requireVerifiedEmail,
    ...presentOidc(application),
    providers: presentOffers(application.orgName, application.providers),
    restricted: application.restricted,
    requiredGroups: fullIds(application.orgName, application.requiredGroups),
    requiredRoles: fullIds(application.orgName, application.requiredRoles),
  };
}

/** Our ids for the key, groups, roles and providers that a body names. */
async function referencesOf(
  ctx: Context,
  actor: Actor,
  org: Reference,
  input: Body,
  offers?: Offer[],
): Promise<object> {
  return {
    providers: await offersFrom(ctx, actor, org.id, input.providers, offers),
    signingKeyId: await signingKeyIdOf(ctx, actor, org.id, input.cert),
    groupIds: await resolveIds(ctx, actor, org, "group", input.requiredGroups),
    roleIds: await resolveIds(ctx, actor, org, "role", input.requiredRoles),
  };
}

/** The named organization or, when the body names none, the caller's own. */
function homeOf(ctx: Context, actor: Actor, organization: string | undefined): Promise<Reference> {
  const own = !organization && "orgId" in actor;
  return own ? getOrganization(ctx, actor, actor.orgId) : getOrganizationByName(ctx, actor, organization ?? "");
}

export const applicationKind: ObjectKind<Body> = {
  noun: "application",
  body,
  async list(ctx, actor, _owner, query, { organization }) {
    const orgId = organization ? (await homeOf(ctx, actor, organization)).id : null;
    const page = await listApplications(ctx, actor, orgId, query);
    return { ...page, rows: page.rows.map(presentApplication) };
  },
  get: async (ctx, actor, { name }) => presentApplication(await getApplicationByName(ctx, actor, name)),
  async add(ctx, actor, input) {
    const org = await homeOf(ctx, actor, input.organization);
    // Casdoor's clients expect a credential that manages, and a closed sign-up unless they open it.
    const settings = settingsOf({ apiAccess: "manage", enableSignUp: false, ...input });
    const references = await referencesOf(ctx, actor, org, input);
    const draft = checked(newApplication, { ...settings, ...references, orgId: org.id });
    const { clientId, clientSecret } = await createApplication(ctx, actor, draft);
    return draft.clientSecret ? { clientId } : { clientId, clientSecret };
  },
  async update(ctx, actor, { name }, input) {
    const { id, orgId, orgName, signingKeyName, providers } = await getApplicationByName(ctx, actor, name);
    if (input.organization && input.organization !== orgName) throw new Refusal("application.moved");
    // Writing back the name that was read must not tie the application to today's default key.
    const cert = input.cert === signingKeyName ? undefined : input.cert;
    const references = await referencesOf(ctx, actor, { id: orgId, name: orgName }, { ...input, cert }, providers);
    return updateApplication(ctx, actor, id, checked(applicationPatch, { ...settingsOf(input), ...references }));
  },
  async remove(ctx, actor, { name }) {
    await deleteApplication(ctx, actor, (await getApplicationByName(ctx, actor, name)).id);
  },
};
