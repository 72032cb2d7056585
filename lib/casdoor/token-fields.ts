import type { User } from "@/db/schema";
import { timeText } from "./shapes";

/** All that a token may say of a person. Groups are `org/group`; roles and permissions are bare names. */
export interface TokenSubject {
  user: Omit<User, "passwordHash">;
  owner: string;
  isAdmin: boolean;
  groups: string[];
  roles: string[];
  permissions: string[];
}

export type FieldValue = string | boolean | string[];

/** Casdoor keeps a provider's tokens among a user's properties, so imported ones may hold them. */
const SECRET_NAME = /token|secret|password|(hash|key|salt)$/i;

export function publicProperties({ user }: TokenSubject): Record<string, string> {
  return Object.fromEntries(Object.entries(user.properties).filter(([name]) => !SECRET_NAME.test(name)));
}

/** Names each field, so that a new column never reaches a token by accident. */
const FIELDS: Record<string, (subject: TokenSubject) => FieldValue> = {
  owner: ({ owner }) => owner,
  name: ({ user }) => user.name,
  id: ({ user }) => user.id,
  type: () => "normal-user",
  createdTime: ({ user }) => timeText(user.createdAt),
  updatedTime: ({ user }) => timeText(user.updatedAt),
  displayName: ({ user }) => user.displayName,
  avatar: ({ user }) => user.avatar,
  email: ({ user }) => user.email ?? "",
  emailVerified: ({ user }) => user.emailVerified,
  phone: ({ user }) => user.phone,
  isAdmin: ({ isAdmin }) => isAdmin,
  isForbidden: ({ user }) => user.disabled,
  groups: ({ groups }) => groups,
  roles: ({ roles }) => roles,
  permissions: ({ permissions }) => permissions,
  permissionNames: ({ permissions }) => permissions,
};

export const USER_FIELDS = Object.keys(FIELDS);

/** A field by Casdoor's name in any case, or `Properties.x`, with the name of the claim that it makes. */
export function readField(subject: TokenSubject, field: string): [claim: string, value: FieldValue] | undefined {
  const property = /^properties\.(.+)$/is.exec(field)?.[1];
  if (property) return Object.entries(publicProperties(subject)).find(([name]) => name === property);
  const known = Object.entries(FIELDS).find(([name]) => name.toLowerCase() === field.toLowerCase());
  return known && [known[0], known[1](subject)];
}
