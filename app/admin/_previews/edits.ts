import type { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { changedRuleForm, newRuleForm, postedValues, ruleKeyForm, ruleSwitchForm } from "@/app/admin/rule-sets/forms";
import type { FormFailure, FormSuccess } from "@/lib/forms/schemas";
import { groupForm, groupMembersForm, joinGroupForm } from "@/lib/groups/schemas";
import { modelForm } from "@/lib/models/schemas";
import { newPermissionForm, permissionForm } from "@/lib/permissions/schemas";
import type { Draft } from "@/lib/previews/schemas";
import { membersForm, roleForm } from "@/lib/roles/schemas";
import { ruleSetForm } from "@/lib/rule-sets/schemas";
import { giveRoleForm } from "@/lib/users/schemas";

type Reader = <T>(form: FormData, operation: (draft: Draft) => Promise<T>) => Promise<FormSuccess<T> | FormFailure>;

function edit<Schema extends z.ZodObject>(
  schema: Schema,
  draft: (input: z.output<Schema>, form: FormData) => Draft,
): Reader {
  return (form, operation) => attempt(form, schema, (input) => operation(draft(input, form)));
}

const key = roleForm.pick({ id: true });

/** How each form reads as a draft, by the schema that saving it uses. */
export const edits = {
  "update-role": edit(roleForm, ({ id, ...input }) => ({ kind: "update-role", id, input })),
  "delete-role": edit(key, ({ id }) => ({ kind: "delete-role", id })),
  "add-role-members": edit(membersForm, ({ roleId, userIds }) => ({ kind: "add-role-members", id: roleId, userIds })),
  "remove-role-members": edit(membersForm, ({ roleId, userIds }) => ({
    kind: "remove-role-members",
    id: roleId,
    userIds,
  })),
  "give-role": edit(giveRoleForm, ({ id, roleId }) => ({ kind: "add-role-members", id: roleId, userIds: [id] })),

  "update-group": edit(groupForm, ({ id, ...input }) => ({ kind: "update-group", id, input })),
  "delete-group": edit(key, ({ id }) => ({ kind: "delete-group", id })),
  "add-group-members": edit(groupMembersForm, ({ groupId, userIds }) => ({
    kind: "add-group-members",
    id: groupId,
    userIds,
  })),
  "remove-group-members": edit(groupMembersForm, ({ groupId, userIds }) => ({
    kind: "remove-group-members",
    id: groupId,
    userIds,
  })),
  "join-group": edit(joinGroupForm, ({ groupId, userId }) => ({
    kind: "add-group-members",
    id: groupId,
    userIds: [userId],
  })),

  "create-permission": edit(newPermissionForm, (input) => ({ kind: "create-permission", input })),
  "update-permission": edit(permissionForm, ({ id, ...input }) => ({ kind: "update-permission", id, input })),
  "delete-permission": edit(key, ({ id }) => ({ kind: "delete-permission", id })),

  "update-model": edit(modelForm, ({ id, ...input }) => ({ kind: "update-model", id, input })),

  "update-rule-set": edit(ruleSetForm, ({ id, ...input }) => ({ kind: "update-rule-set", id, input })),
  "delete-rule-set": edit(key, ({ id }) => ({ kind: "delete-rule-set", id })),
  "add-rule": edit(newRuleForm, ({ ruleSetId, ...rule }, form) => ({
    kind: "add-rule",
    id: ruleSetId,
    input: { ...rule, values: postedValues(form) },
  })),
  "replace-rule": edit(changedRuleForm, ({ ruleSetId, ruleId, ...rule }, form) => ({
    kind: "replace-rule",
    id: ruleSetId,
    ruleId,
    input: { ...rule, values: postedValues(form) },
  })),
  "remove-rule": edit(ruleKeyForm, ({ ruleSetId, ruleId }) => ({ kind: "remove-rule", id: ruleSetId, ruleId })),
  "switch-rule": edit(ruleSwitchForm, ({ ruleSetId, ...rule }) => ({ kind: "switch-rule", id: ruleSetId, ...rule })),
};

export type Edit = keyof typeof edits;
