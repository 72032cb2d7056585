import { z } from "zod";
import { listQuery } from "@/lib/lists/schemas";
import { ids, ruleValues, scopes } from "@/lib/roles/schemas";
import { description, displayName, id, line, name, version } from "@/lib/schemas";

const subjectPattern = z.enum(["*", "org/*"]);

const patterns = z.array(subjectPattern).transform((list) => [...new Set(list)].sort());

/** An RFC 3339 time, or "" for never. Kept to the second, as the API shows it. */
const expiresAt = z
  .string()
  .refine(
    (text) => text === "" || (z.iso.datetime({ offset: true }).safeParse(text).success && inRange(new Date(text))),
    "Enter a time like 2030-01-31T17:00:00Z, in 1970 or later.",
  )
  .transform((text) => (text === "" ? null : new Date(Math.floor(Date.parse(text) / 1000) * 1000)));

function inRange(time: Date): boolean {
  return time.getUTCFullYear() >= 1970 && time.getUTCFullYear() <= 9999;
}

const fields = z.object({
  name,
  displayName,
  description,
  userIds: ids,
  groupIds: ids,
  roleIds: ids,
  userPatterns: patterns,
  groupPatterns: patterns,
  rolePatterns: patterns,
  resources: ruleValues,
  actions: ruleValues,
  scopes,
  effect: z.enum(["allow", "deny"], "Choose allow or deny."),
  enabled: z.boolean(),
  expiresAt,
  approval: z.enum(["approved", "pending", "rejected"], "Choose approved, pending or rejected.").optional(),
  resourceType: line(100).optional(),
  adapter: line(100).optional(),
  modelId: id.nullable().optional(),
});

export const newPermission = fields.partial().extend({ orgId: id, name });
export const permissionPatch = fields.partial().extend({ version });

// Programs may fill a permission in over several calls, but in a form an empty list is an oversight.
const form = fields.extend({
  resources: ruleValues.refine((list) => list.length > 0, "Add at least one resource."),
  actions: ruleValues.refine((list) => list.length > 0, "Add at least one action."),
  // An empty picker posts nothing, which here means the default model.
  modelId: id.optional().transform((chosen) => chosen ?? null),
});

export const newPermissionForm = form.extend({ orgId: id });
export const permissionForm = form.extend({ id, version });

export const permissionQuery = listQuery.extend({ effect: fields.shape.effect.optional().catch(undefined) });

export type NewPermission = z.infer<typeof newPermission>;
export type PermissionPatch = z.infer<typeof permissionPatch>;
export type SubjectPattern = z.infer<typeof subjectPattern>;

/** A pattern as it stands in a rule. */
export function patternText(pattern: SubjectPattern, orgName: string): string {
  return pattern === "*" ? pattern : `${orgName}/*`;
}

export type PermissionStatus = "active" | "disabled" | "pending" | "rejected" | "expired";
