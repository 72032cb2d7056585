import { fieldLabels, type Field } from "./schemas";

/** Begins the header of a custom property, so that one named "phone" is not taken for the field. */
export const PROPERTY_PREFIX = "property:";

const synonyms: Partial<Record<Field, string[]>> = {
  email: ["mail", "email address", "primary email", "work email", "e-mail-adresse", "courriel", "correo"],
  name: ["login", "login name", "user", "account name", "sAMAccountName", "benutzername"],
  displayName: ["name", "full name", "anzeigename"],
  firstName: ["given name", "forename", "vorname", "prénom"],
  lastName: ["surname", "family name", "nachname"],
  phone: ["phone number", "telephone", "tel", "mobile", "mobile phone", "telefon"],
  groups: ["group", "gruppen"],
  emailVerified: ["verified"],
  disabled: ["is forbidden", "blocked", "suspended"],
  enabled: ["enabled", "is active", "account enabled", "status"],
  avatar: ["picture", "avatar url"],
  password: ["initial password", "temporary password", "passwort", "mot de passe"],
};

const fold = (header: string): string =>
  header
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

const byHeader = new Map(
  (Object.keys(synonyms) as Field[]).flatMap((field) =>
    [fieldLabels[field], ...(synonyms[field] ?? [])].map((header) => [fold(header), field] as const),
  ),
);

const isProperty = (header: string): boolean => header.toLowerCase().startsWith(PROPERTY_PREFIX);

export function fieldFor(header: string): Field | undefined {
  // Casdoor's template has headers such as "Display name#display_name".
  return isProperty(header) ? "property" : byHeader.get(fold(header.replace(/^.+#(?=\w)/, "")));
}

export function propertyKey(header: string): string {
  return isProperty(header) ? header.slice(PROPERTY_PREFIX.length).trim() : header;
}

export function looksLikeEmail(cell: string): boolean {
  return /^[^\s@,;|]+@[^\s@,;|]+$/.test(cell);
}

export function guessMapping(headers: string[], firstRow: string[]): Field[] {
  const fields = headers.map((header) => fieldFor(header) ?? "ignore");
  // Beside a display name, as in Casdoor's files, "Name" is the username.
  const plainName = headers.findIndex((header) => /^(.+#)?name$/i.test(header));
  const hasTwoNames = fields.filter((field) => field === "displayName").length > 1;
  if (plainName >= 0 && hasTwoNames) fields[plainName] = fields.includes("name") ? "ignore" : "name";

  const addresses = fields.findIndex((field, at) => field === "ignore" && looksLikeEmail(firstRow[at] ?? ""));
  if (addresses >= 0 && !fields.includes("email") && !fields.includes("name")) fields[addresses] = "email";
  return fields.map((field, at) => (field === "property" || fields.indexOf(field) === at ? field : "ignore"));
}

export function mappingProblem(mapping: Field[], headers: string[]): string | undefined {
  if (mapping.length !== headers.length) return "These columns are not the file's. Choose the file again.";
  if (!mapping.includes("email") && !mapping.includes("name")) {
    return "Choose the column that holds the email or the username.";
  }
  const targets = mapping.flatMap((field, at) => {
    if (field === "ignore") return [];
    if (field === "property") return `the property “${propertyKey(headers[at] ?? "")}”`;
    return field === "enabled" || field === "disabled" ? "Active or Disabled" : fieldLabels[field];
  });
  const twice = targets.find((target, at) => targets.indexOf(target) !== at);
  return twice && `Two columns are imported as ${twice}. Choose one of them.`;
}
