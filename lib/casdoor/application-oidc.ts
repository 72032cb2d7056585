import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { keyChoices } from "@/lib/applications/key-choices";
import type { ApplicationView } from "@/lib/applications/read-applications";
import { grantType } from "@/lib/applications/schemas";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { texts } from "./references";
import { goObject } from "./shapes";

const HOUR = 60 * 60;
const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
const EXISTING_FIELD = "Existing Field";

/** Casdoor's clients list these by habit. Dropping them only narrows what an application can do. */
const NOT_OFFERED = [
  "password",
  "implicit",
  "token",
  "id_token",
  "urn:ietf:params:oauth:grant-type:jwt-bearer",
  "urn:ietf:params:oauth:grant-type:token-exchange",
];

const text = z.string().optional();
const hours = z.number().optional();

const grantName = z.enum([...grantType.options, DEVICE_GRANT, ...NOT_OFFERED], {
  error: `Use authorization_code, refresh_token, client_credentials or ${DEVICE_GRANT}.`,
});

/** The fields of an application that concern OpenID Connect. */
export const oidcFields = {
  redirectUris: texts,
  backchannelLogoutUri: text,
  grantTypes: z.array(grantName).optional(),
  expireInHours: hours,
  refreshExpireInHours: hours,
  cert: text,
  tokenFormat: text,
  tokenFields: texts,
  tokenAttributes: z.array(goObject({ name: text, category: text, value: text, type: text })).optional(),
  // Ours.
  clientType: text,
  postLogoutRedirectUris: texts,
  askConsent: z.boolean().optional(),
};

type OidcBody = z.infer<z.ZodObject<typeof oidcFields>>;

function grantTypesOf(names: string[]): string[] {
  const offered = names.filter((name) => !NOT_OFFERED.includes(name));
  // With none listed, Casdoor still gives out codes and refreshes tokens.
  if (offered.length === 0) return ["authorization_code", "refresh_token"];
  return offered.map((name) => (name === DEVICE_GRANT ? "device_code" : name));
}

// Go sends 0 for a number it was not given.
const secondsOf = (hours: number | undefined): number | undefined => (hours ? Math.round(hours * HOUR) : undefined);

/** The settings whose names or values differ from Casdoor's. */
export function oidcSettingsOf(body: OidcBody): object {
  const { expireInHours, refreshExpireInHours } = body;
  return {
    grantTypes: body.grantTypes && grantTypesOf(body.grantTypes),
    accessTokenSeconds: secondsOf(expireInHours),
    refreshTokenSeconds: secondsOf(refreshExpireInHours === 0 ? expireInHours : refreshExpireInHours),
    tokenFormat: body.tokenFormat || undefined,
    customClaims: body.tokenAttributes?.map(({ name = "", category, value = "", type }) => ({
      name,
      source: category === EXISTING_FIELD ? "field" : "template",
      value,
      type: type === "String" ? "string" : "array",
    })),
  };
}

/** Null is the organization's default key, which also stands in for the cert that every Casdoor has. */
export async function signingKeyIdOf(
  ctx: Context,
  actor: Actor,
  orgId: string,
  cert: string | undefined,
): Promise<string | null | undefined> {
  if (cert === undefined) return undefined;
  const key = (await keyChoices(ctx, actor, orgId)).find(({ name }) => name === cert);
  if (key) return key.id;
  if (cert === "" || cert === "cert-built-in") return null;
  throw new Refusal("application.unknown_key", { field: "cert" });
}

export function presentOidc(application: ApplicationView): Required<OidcBody> {
  return {
    redirectUris: application.redirectUris,
    backchannelLogoutUri: application.backchannelLogoutUri,
    grantTypes: application.grantTypes.map((type) => (type === "device_code" ? DEVICE_GRANT : type)),
    expireInHours: application.accessTokenSeconds / HOUR,
    refreshExpireInHours: application.refreshTokenSeconds / HOUR,
    cert: application.signingKeyName ?? "",
    tokenFormat: application.tokenFormat,
    tokenFields: application.tokenFields,
    tokenAttributes: application.customClaims.map(({ name, source, value, type }) => ({
      name,
      category: source === "field" ? EXISTING_FIELD : "Static Value",
      value,
      type: type === "string" ? "String" : "Array",
    })),
    clientType: application.clientType,
    postLogoutRedirectUris: application.postLogoutRedirectUris,
    askConsent: application.askConsent,
  };
}
