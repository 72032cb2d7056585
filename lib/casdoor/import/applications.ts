import { eq } from "drizzle-orm";
import { applications } from "@/db/schema";
import { keyChoices } from "@/lib/applications/key-choices";
import { BUILT_IN_APPLICATION, signInSettings } from "@/lib/applications/schemas";
import { providerChoices } from "@/lib/providers/read-providers";
import { oidcFields } from "../application-oidc";
import { applicationKind } from "../applications";
import { ADMIN_OWNER } from "../shapes";
import { STOCK_CERT } from "./certs";
import { writeObject, type Importer, type Step } from "./put-object";
import { isRow, listOf, textOf } from "./read-file";
import { isPlaceholder } from "./run";
import type { Named } from "./sections";

function repairGrants(row: Named, { warn }: Step): void {
  const given = listOf(row.grantTypes);
  const known = given.filter((grant) => oidcFields.grantTypes.safeParse([grant]).success);
  if (given.length === 0) warn("It lists no grantTypes, so it gets the code grant only.");
  if (known.length < given.length) warn("Grant types that Gatehouse does not know are left out.");
  if (given.includes("password")) warn("Gatehouse has no password grant. Use the code grant instead.");
  row.grantTypes = known;

  const uris = listOf(row.redirectUris).filter((uri, index) => {
    const usable = signInSettings.shape.redirectUris.safeParse([uri]).success;
    if (!usable && uri) warn(`Redirect URI ${index + 1} is left out: it must be a whole address, with no pattern.`);
    return usable;
  });
  if (row.redirectUris) row.redirectUris = uris;
  if (uris.length === 0) warn("It has no redirectUris, so it cannot receive a sign-in until one is added.");
}

function repairMethods(row: Named, { warn }: Step): void {
  const methods = listOf(row.signinMethods).filter(isRow);
  if (methods.length > 0) row.enablePassword = methods.some(({ name }) => name === "Password");
  const byCode = methods.filter(({ name }) => name === "Verification code");
  if (methods.length > 0) row.enableCodeSignin = byCode.some(({ rule }) => rule !== "Phone only");
  if (byCode.some(({ rule }) => rule !== "Email only")) warn("Sign-in with a texted code is not imported.");
  if (row.name !== BUILT_IN_APPLICATION) return;
  if (row.enablePassword === false || row.disableSignin === true) warn("It stays open, as owners sign in through it.");
  row.enablePassword = row.disableSignin = undefined;
  if (row.enableSignUp === true) warn("Sign-up is open. Those who join built-in are plain users, with no rights.");
}

async function repairReferences(row: Named, { run, id, existing, warn }: Step): Promise<void> {
  const { ctx, actor } = run;
  const orgId = run.orgIds.get(id.owner) ?? "";
  const keys = (await keyChoices(ctx, actor, orgId)).map(({ name }) => name);
  const cert = textOf(row.cert) || STOCK_CERT;
  if (!keys.includes(cert) && row.cert) warn(`There is no cert "${cert}", so the organization's default key signs.`);
  row.cert = keys.includes(cert) ? cert : existing ? undefined : "";

  if (!row.providers) return;
  const known = (await providerChoices(ctx, actor, orgId)).map(({ name }) => name);
  const items = listOf(row.providers).filter(isRow);
  const missing = items.map(({ name }) => textOf(name)).filter((name) => name && !known.includes(name));
  if (missing.length > 0) warn(`These are not sign-in providers here, and are left out: ${missing.join(", ")}.`);
  const offered = items.filter(({ name }) => known.includes(textOf(name)));
  const addedHere = listOf(existing?.providers).filter(
    (item) => isRow(item) && !offered.some(({ name }) => name === item.name),
  );
  row.providers = [...offered, ...addedHere];
}

export const applicationImporter: Importer = {
  section: "applications",
  kind: applicationKind,
  table: applications,
  homeOf: ({ organization }) => textOf(organization),
  async repair(row, step) {
    row.owner = ADMIN_OWNER;
    for (const key of ["clientId", "clientSecret"]) if (isPlaceholder(textOf(row[key]))) row[key] = undefined;
    if (!row.clientSecret && row.clientType !== "public" && !step.existing?.clientSecret) {
      step.warn("It has no usable client secret. Make one in the console.");
    }
    // The built-in application exists before any import, and takes the access that the others are created with.
    if (row.name === BUILT_IN_APPLICATION && row.clientSecret && !step.existing?.clientSecret)
      row.apiAccess ??= "manage";
    repairGrants(row, step);
    repairMethods(row, step);
    await repairReferences(row, step);
  },
  async write(row, step) {
    const changed = await writeObject(applicationKind, row, step);
    if (!step.existing && !row.clientSecret) {
      // The one just generated was shown to nobody, and the console should say that one is needed.
      await step.run.ctx.db.update(applications).set({ sealedSecret: null }).where(eq(applications.name, row.name));
    }
    return changed;
  },
};
