import type { MappedField, ProviderType } from "@/lib/providers/schemas";

/** Where to get a client id and secret. */
export const registration: Record<ProviderType, string> = {
  oidc: "Register a web application with any provider that has an issuer address, such as Okta or Keycloak.",
  oauth: "Register a client with a server that has authorization, token and userinfo addresses.",
  github: "Create an OAuth app under Settings, Developer settings.",
  google: "Create an OAuth client for a web application in the Google Cloud console.",
  microsoft: "Add an app registration with the Web platform in Microsoft Entra ID.",
  gitlab: "Add an application with the scopes openid, profile and email, on gitlab.com or your own server.",
};

export const issuerHints: Partial<Record<ProviderType, string>> = {
  oidc: "Exactly as the provider writes it. The other addresses are discovered from it.",
  microsoft: "https://login.microsoftonline.com/<directory id>/v2.0",
  gitlab: "Leave it empty for gitlab.com.",
};

export const mappedFields: { field: MappedField; label: string; hint?: string }[] = [
  { field: "id", label: "Account ID", hint: "It must never change, and people must not be able to choose it." },
  { field: "username", label: "Username" },
  { field: "displayName", label: "Display name" },
  { field: "email", label: "Email" },
  { field: "phone", label: "Phone" },
  { field: "avatar", label: "Avatar" },
  { field: "groups", label: "Groups", hint: "Such as groups or realm_access.roles. Without a path, none are read." },
];
