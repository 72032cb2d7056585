import { z } from "zod";
import type { User } from "@/db/schema";
import { consoleRole, type ConsoleRole } from "@/lib/access/schemas";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { displayName, email, line, optionalUrl } from "@/lib/schemas";
import { newUser, username } from "@/lib/users/schemas";
import { goObject } from "../shapes";
import { readSecondStep, type SecondStep } from "./factors";
import { splitList } from "./put-object";
import { textOf } from "./read-file";
import type { Reporter } from "./report";
import { readTime } from "./run";
import type { Named } from "./sections";

const text = z.string().default("");
const flag = z.boolean().optional();
const loose = z.unknown().optional();

const userRow = goObject({
  owner: text,
  name: username,
  password: text,
  passwordType: text,
  passwordSalt: text,
  emailVerified: flag,
  isAdmin: flag,
  isForbidden: flag,
  isDeleted: flag,
  needUpdatePassword: flag,
  groups: z.union([z.array(z.string()), z.string().transform(splitList)]).default([]),
  // A bad value in one of these costs the field, not the user.
  id: loose,
  email: loose,
  displayName: loose,
  phone: loose,
  avatar: loose,
  properties: loose,
  // Ours.
  consoleRoles: z.array(consoleRole).optional(),
});

const userId = z.union([line(200), z.int().transform(String)]);
const phone = z.union([line(40), z.int().transform(String)]);
const properties = newUser.shape.properties.refine((all) => !/\\u(0000|d[89a-f])/.test(JSON.stringify(all)));

export type Profile = Partial<
  Pick<User, "displayName" | "email" | "emailVerified" | "phone" | "avatar" | "properties" | "disabled">
>;

/** A user of the file, checked and repaired. */
export interface Person {
  owner: string;
  name: string;
  /** `org/name`. */
  label: string;
  id: string | undefined;
  profile: Profile;
  times: Partial<Pick<User, "createdAt" | "updatedAt" | "lastSignInAt">>;
  credential: { password: string; passwordType: string; passwordSalt: string };
  passwordHash?: string;
  secondStep: SecondStep | undefined;
  groups: string[];
  roles: ConsoleRole[];
  warnings: string[];
  row: Named;
}

function readPerson(row: Named, given: z.infer<typeof userRow>): Person {
  const { owner, name, password, passwordType, passwordSalt, groups } = given;
  const warnings: string[] = [];
  function field<T>(key: keyof typeof given, schema: z.ZodType<T>): T | undefined {
    const result = given[key] === undefined ? undefined : schema.safeParse(given[key]);
    if (result?.error) warnings.push(`${key} is not valid here, and is left out.`);
    return result?.data;
  }
  if (row.ipWhitelist) {
    warnings.push("Disabled, because ipWhitelist is not imported. Enable them to let them in without it.");
  }
  if (given.needUpdatePassword)
    warnings.push("Their password had to be changed, so it is left out. Send them a reset.");
  // A username with an @ has to be the person's address.
  const address =
    (given.email ? field("email", email) : undefined) ?? (name.includes("@") ? email.safeParse(name).data : undefined);
  const time = (key: string): Date | undefined => readTime(textOf(row[key]));
  const adminRole = owner === BUILT_IN_ORGANIZATION ? "owner" : "admin";
  return {
    owner,
    name,
    label: `${owner}/${name}`,
    id: field("id", userId) || undefined,
    profile: {
      displayName: field("displayName", displayName),
      email: address,
      emailVerified: address ? given.emailVerified : undefined,
      phone: field("phone", phone),
      avatar: field("avatar", optionalUrl),
      properties: field("properties", properties),
      disabled: given.isDeleted || Boolean(row.ipWhitelist) || given.isForbidden,
    },
    times: { createdAt: time("createdTime"), updatedAt: time("updatedTime"), lastSignInAt: time("lastSigninTime") },
    credential: { password: given.needUpdatePassword ? "" : password, passwordType, passwordSalt },
    secondStep: readSecondStep(row, warnings),
    groups,
    roles: given.consoleRoles?.length ? given.consoleRoles : given.isAdmin ? [adminRole] : [],
    warnings,
    row,
  };
}

/** The address is kept among their properties, for an admin to settle. */
export function withdrawEmail({ profile, warnings }: Person): void {
  warnings.push(
    'Another user has the same email, so they sign in by username. It is kept in the property "sharedEmail".',
  );
  profile.properties = { ...profile.properties, sharedEmail: profile.email ?? "" };
  profile.email = profile.emailVerified = undefined;
}

/** The file's users, each name and id once, and each address once in an organization. */
export function readPeople(rows: Named[], reporter: Reporter): Person[] {
  const people = new Map<string, Person>();
  const ids = new Set<string>();
  const holders = new Map<string, number>();
  const emailKey = ({ owner, profile }: Person): string => `${owner}/${profile.email}`;
  for (const row of rows) {
    const label = `${textOf(row.owner)}/${row.name}`;
    const { data, error } = userRow.safeParse(row);
    if (!data || people.has(label.toLowerCase())) {
      const reason = error?.issues.map(({ path, message }) => `${path.join(".")}: ${message}`)[0];
      reporter.add("users", label, "skipped", reason ?? "An earlier row has the same name.");
      continue;
    }
    const person = readPerson(row, data);
    if (person.id && ids.has(person.id)) {
      person.warnings.push("An earlier user has the same id, so they get a new one.");
      person.id = undefined;
    }
    if (person.id) ids.add(person.id);
    if (person.profile.email) holders.set(emailKey(person), (holders.get(emailKey(person)) ?? 0) + 1);
    people.set(label.toLowerCase(), person);
  }
  for (const person of people.values()) {
    const { name, profile } = person;
    // A username that is the address has to keep it.
    if (profile.email && holders.get(emailKey(person)) !== 1 && name.toLowerCase() !== profile.email)
      withdrawEmail(person);
  }
  return [...people.values()];
}
