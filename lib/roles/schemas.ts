import { z } from "zod";
import { description, displayName, id, line, name, version } from "@/lib/schemas";

const MAX_SCOPES = 1000;

/** Values that end up in rules. Repeats are dropped, and the order is kept. */
export function distinct(
  item: z.ZodType<string, string>,
): z.ZodPipe<z.ZodArray<typeof item>, z.ZodTransform<string[], string[]>> {
  return z.array(item).transform((items) => [...new Set(items)]);
}

export const ruleValues = distinct(line(1000).min(1, "Remove the empty value."));

export const scopes = ruleValues.refine((list) => list.length <= MAX_SCOPES, "Use at most 1,000 scopes.");

export const ids = distinct(id);

const settings = z.object({
  name,
  displayName,
  description,
  enabled: z.boolean(),
  scopes,
  groupIds: ids,
  includedRoleIds: ids,
});

/** `userIds` is the whole membership. */
const fields = settings.extend({ userIds: ids }).partial();

export const newRole = fields.extend({ orgId: id, name });
export const rolePatch = fields.extend({ version });
export const roleForm = settings.extend({ id, version });

export const membersForm = z.object({
  roleId: id,
  userIds: ids.refine((list) => list.length > 0, "Choose at least one user."),
});

export type NewRole = z.infer<typeof newRole>;
export type RolePatch = z.infer<typeof rolePatch>;

/** A user, group, role or model that something refers to. */
export interface Reference {
  id: string;
  name: string;
}
