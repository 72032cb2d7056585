import { system } from "@/lib/access/actor";
import type { ConsoleRole } from "@/lib/access/schemas";
import { createUser } from "@/lib/users/write-users";
import type { Demo } from "./demo";

/** Those with a console role, and Ana, can sign in. */
const people = {
  maya: { displayName: "Maya Okafor", consoleRoles: ["admin"] },
  tomas: { displayName: "Tomás Ribeiro", consoleRoles: ["policy-editor"] },
  ingrid: { displayName: "Ingrid Solberg", consoleRoles: ["auditor"] },
  ana: { displayName: "Ana Petrović", consoleRoles: [] },
  ben: { displayName: "Ben Whitaker" },
  chen: { displayName: "Chen Jing" },
  dara: { displayName: "Dara O'Neill" },
  farid: { displayName: "Farid Haddad" },
  hana: { displayName: "Hana Sato" },
  leo: { displayName: "Léo Marchand", emailVerified: false },
  priya: { displayName: "Priya Raman" },
  sam: { displayName: "Sam Keller", disabled: true },
} satisfies Record<string, Profile>;

interface Profile {
  displayName: string;
  consoleRoles?: ConsoleRole[];
  emailVerified?: boolean;
  disabled?: boolean;
}

export type Person = keyof typeof people;

export const emailOf = (name: string): string => `${name}@northwind.example`;

export const signIns = Object.entries<Profile>(people).flatMap(([name, { consoleRoles }]) =>
  consoleRoles ? [{ email: emailOf(name), role: consoleRoles[0] ?? "no console role" }] : [],
);

/** Resolves to their ids. */
export async function addPeople({ ctx, orgId, password }: Demo): Promise<Record<Person, string>> {
  const ids: Record<string, string> = {};
  for (const [name, profile] of Object.entries<Profile>(people)) {
    const account = { orgId, name, email: emailOf(name), password: profile.consoleRoles && password };
    ids[name] = (await createUser(ctx, system, { ...account, emailVerified: true, ...profile })).id;
  }
  return ids;
}
