import { z } from "zod";
import { consoleRole } from "@/lib/access/schemas";
import { listQuery, type ListQuery } from "@/lib/lists/schemas";
import { newPassword } from "@/lib/passwords/schemas";
import { displayName, email, id, line, name, optionalUrl, version } from "@/lib/schemas";

/** Forms and SDKs send "" for nothing. */
function blankAs<T, Blank extends null | undefined>(blank: Blank, schema: z.ZodType<T>): z.ZodType<T | Blank> {
  return z.preprocess((value) => (value === "" ? blank : value), schema) as z.ZodType<T | Blank>;
}

/** Invisible characters would let two usernames look the same. */
export const username = name.regex(/^\P{Cf}*$/u, "Remove the invisible characters.");

/** A UUID, or an id brought from another system. It stands in URLs, and is the user's OIDC subject. */
export const userId = id.regex(/^[a-z\d][\w.|:@-]*$/i, "Start with a letter or digit, then use those and _ . | : @ -.");

const profile = z.object({
  name: username,
  displayName,
  email: blankAs(null, email.nullable()),
  emailVerified: z.boolean(),
  phone: line(40),
  avatar: optionalUrl,
});

const userFields = profile
  .extend({
    properties: z
      .record(line(100), z.string().max(4000, "Use at most 4,000 characters."))
      .refine((properties) => Object.keys(properties).length <= 100, "Use at most 100 properties."),
    disabled: z.boolean(),
    password: blankAs(undefined, newPassword.optional()),
    /** All of the user's groups. */
    groupIds: z.array(id),
    /** In the user's own organization, or the whole instance for `owner`. */
    consoleRoles: z.array(consoleRole),
  })
  .partial();

export const newUser = userFields.extend({
  orgId: id,
  id: blankAs(undefined, userId.optional()).optional(),
  name: blankAs(undefined, username.optional()).optional(),
});

export const userPatch = userFields.extend({ version });

export type NewUser = z.infer<typeof newUser>;
export type UserPatch = z.infer<typeof userPatch>;

export const newUserForm = newUser.pick({ orgId: true, name: true, displayName: true, email: true, password: true });
export const profileForm = profile.omit({ avatar: true }).extend({ id, version });
export const consoleRolesForm = z.object({ id, version, consoleRoles: z.array(consoleRole) });
export const setPasswordForm = z.object({ id, password: newPassword });
export const giveRoleForm = z.object({ id, roleId: z.string("Choose a role.").pipe(id) });
export const disabledForm = z.object({ id, disabled: z.boolean() });

export const bulkForm = z.object({
  orgId: id,
  operation: z.enum(["disable", "enable", "unlock", "reset", "delete"]),
  ids: z.array(id).min(1, "Select at least one user.").max(100, "Select at most 100 users at a time."),
});

export type BulkRequest = z.infer<typeof bulkForm>;
export type BulkOperation = BulkRequest["operation"];

export interface BulkResult {
  done: number;
  refused: { id: string; label: string; code: string; reason: string }[];
}

export const userQuery = listQuery.extend({
  status: z.enum(["active", "disabled", "unverified"]).optional().catch(undefined),
  consoleRole: consoleRole.optional().catch(undefined),
});

export type UserQuery = ListQuery & z.infer<typeof userQuery> & { groupId?: string };
