import { z } from "zod";
import { groupPatch, newGroup } from "@/lib/groups/schemas";
import { modelPatch, newModel } from "@/lib/models/schemas";
import { newPermission, permissionPatch } from "@/lib/permissions/schemas";
import { ids, newRole, rolePatch } from "@/lib/roles/schemas";
import { ruleSetPatch } from "@/lib/rule-sets/schemas";
import { newRule, ruleId } from "@/lib/rules/schemas";
import { id } from "@/lib/schemas";

/** Something one user can do on one side of a change, and not on the other. */
export interface AccessChange {
  /** `org/name`, or the subject as a rule set writes it. */
  user: string;
  resource: string;
  action: string;
  scope?: string;
  /** The name of the rule set that decides it, where permissions do not. */
  ruleSet?: string;
}

/** A saved test that passes now, and would not after the change. */
export interface BrokenTest {
  id: string;
  name: string;
  request: unknown[];
  /** Whether the test expects its request to be allowed. */
  expected: boolean;
}

export interface Preview {
  /** The lists may stop short of `counts`. */
  gained: AccessChange[];
  lost: AccessChange[];
  counts: { gained: number; lost: number; usersGaining: number; usersLosing: number };
  /** False when other requests may change too: a model matches patterns or attributes, or a limit was reached. */
  complete: boolean;
  /** Whoever asked is among those who lose something. */
  losesOwnAccess: boolean;
  brokenTests: BrokenTest[];
}

/** A large preview is a job, whose result has the `Preview` as its `data`. */
export type StartedPreview = { preview: Preview } | { jobId: string };

/** A job keeps its draft as JSON, in which "never" is null. */
const expiresAt = z.preprocess((time) => (time === null ? "" : time), newPermission.shape.expiresAt);

/** An edit that has not been saved: an operation, and what it would be called with. */
export const draft = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("create-role"), input: newRole }),
  z.object({ kind: z.literal("update-role"), id, input: rolePatch }),
  z.object({ kind: z.literal("create-group"), input: newGroup }),
  z.object({ kind: z.literal("update-group"), id, input: groupPatch }),
  z.object({ kind: z.literal("create-permission"), input: newPermission.extend({ expiresAt }) }),
  z.object({ kind: z.literal("update-permission"), id, input: permissionPatch.extend({ expiresAt }) }),
  z.object({ kind: z.literal("create-model"), input: newModel }),
  z.object({ kind: z.literal("update-model"), id, input: modelPatch }),
  z.object({ kind: z.literal("update-rule-set"), id, input: ruleSetPatch }),
  z.object({ kind: z.enum(["delete-role", "delete-group", "delete-permission", "delete-rule-set"]), id }),
  z.object({
    kind: z.enum(["add-role-members", "remove-role-members", "add-group-members", "remove-group-members"]),
    id,
    userIds: ids,
  }),
  // In these, `id` is the rule set's.
  z.object({ kind: z.literal("add-rule"), id, input: newRule }),
  z.object({ kind: z.literal("replace-rule"), id, ruleId, input: newRule }),
  z.object({ kind: z.literal("remove-rule"), id, ruleId }),
  z.object({ kind: z.literal("switch-rule"), id, ruleId, active: z.boolean() }),
]);

export type Draft = z.infer<typeof draft>;
