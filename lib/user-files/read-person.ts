import { quote } from "@/lib/engine/errors";
import { Refusal } from "@/lib/refusal";
import { newUser, type NewUser } from "@/lib/users/schemas";
import { propertyKey } from "./columns";
import { fieldLabels, type Field } from "./schemas";

/** What a row says. An empty cell says nothing. */
export type Person = Omit<NewUser, "orgId" | "id" | "groupIds" | "consoleRoles"> & { groups: string[] };

const personFields = newUser.omit({ orgId: true });

const YES = /^(true|yes|y|1|x|on|wahr|ja|vrai|oui|verdadero|s[ií])$/i;
const NO = /^(false|no|n|0|off|falsch|nein|faux|non|falso)$/i;
const ACTIVE = /^(active|enabled)$/i;
const INACTIVE = /^(inactive|disabled|suspended|blocked)$/i;
/** What a spreadsheet leaves of a long number. */
const ROUNDED = /^\d([.,]\d+)?e\+\d+$/i;

export function badRow(message: string): Refusal {
  return new Refusal("input.invalid", { message });
}

function readFlag(field: Field, cell: string | undefined): boolean | undefined {
  if (cell === undefined) return undefined;
  if (YES.test(cell) || NO.test(cell)) return YES.test(cell);
  if (field !== "emailVerified" && (ACTIVE.test(cell) || INACTIVE.test(cell))) {
    return ACTIVE.test(cell) === (field === "enabled");
  }
  throw badRow(`${fieldLabels[field]}: write yes or no in place of ${quote(cell)}.`);
}

export function readPerson(headers: string[], mapping: Field[], cells: string[]): Person {
  if (cells.slice(headers.length).some(Boolean)) {
    throw badRow("This row has more cells than the header. Put quotation marks around text that holds the separator.");
  }
  const cell = (field: Field): string | undefined => cells[mapping.indexOf(field)] || undefined;
  if (!cell("email") && !cell("name")) throw badRow("Enter an email or a username.");
  for (const field of ["name", "phone"] as const) {
    if (!ROUNDED.test(cell(field) ?? "")) continue;
    throw badRow(`${fieldLabels[field]}: a spreadsheet rounded this to ${cell(field)}. Enter it again, as text.`);
  }

  const enabled = readFlag("enabled", cell("enabled"));
  const properties = headers.flatMap((header, at) =>
    mapping[at] === "property" && cells[at] ? [[propertyKey(header), cells[at]] as const] : [],
  );
  const { data, error } = personFields.safeParse({
    name: cell("name"),
    email: cell("email"),
    displayName: cell("displayName") ?? ([cell("firstName"), cell("lastName")].join(" ").trim() || undefined),
    phone: cell("phone"),
    avatar: cell("avatar"),
    password: cell("password"),
    emailVerified: readFlag("emailVerified", cell("emailVerified")),
    disabled: enabled === undefined ? readFlag("disabled", cell("disabled")) : !enabled,
    properties: properties.length > 0 ? Object.fromEntries(properties) : undefined,
  });
  if (error) {
    const label = (key: unknown): string => fieldLabels[key === "properties" ? "property" : (key as Field)];
    throw badRow(error.issues.map(({ path, message }) => `${label(path[0])}: ${message}`).join(" "));
  }
  // The name of a group holds none of these separators.
  const groups = (cell("groups") ?? "").split(/[,;\n]/).map((name) => name.trim());
  return { ...data, groups: groups.filter(Boolean) };
}
