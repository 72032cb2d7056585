import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { addGroupMembers, removeGroupMembers } from "@/lib/groups/members";
import { createGroup, deleteGroup, updateGroup } from "@/lib/groups/write-groups";
import { createModel, updateModel } from "@/lib/models/write-models";
import { createPermission, deletePermission, updatePermission } from "@/lib/permissions/write-permissions";
import { addMembers, removeMembers } from "@/lib/roles/members";
import { createRole, deleteRole, updateRole } from "@/lib/roles/write-roles";
import { deleteRuleSet, updateRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { addRule, removeRule, replaceRule, setRuleActive } from "@/lib/rules/write-rules";
import type { Draft } from "./schemas";

/** Calls the operation that a draft stands for. */
export function applyDraft(ctx: Context, actor: Actor, draft: Draft): Promise<unknown> {
  switch (draft.kind) {
    case "create-role":
      return createRole(ctx, actor, draft.input);
    case "update-role":
      return updateRole(ctx, actor, draft.id, draft.input);
    case "delete-role":
      return deleteRole(ctx, actor, draft.id);
    case "add-role-members":
      return addMembers(ctx, actor, draft.id, draft.userIds);
    case "remove-role-members":
      return removeMembers(ctx, actor, draft.id, draft.userIds);
    case "create-group":
      return createGroup(ctx, actor, draft.input);
    case "update-group":
      return updateGroup(ctx, actor, draft.id, draft.input);
    case "delete-group":
      return deleteGroup(ctx, actor, draft.id);
    case "add-group-members":
      return addGroupMembers(ctx, actor, draft.id, draft.userIds);
    case "remove-group-members":
      return removeGroupMembers(ctx, actor, draft.id, draft.userIds);
    case "create-permission":
      return createPermission(ctx, actor, draft.input);
    case "update-permission":
      return updatePermission(ctx, actor, draft.id, draft.input);
    case "delete-permission":
      return deletePermission(ctx, actor, draft.id);
    case "create-model":
      return createModel(ctx, actor, draft.input);
    case "update-model":
      return updateModel(ctx, actor, draft.id, draft.input);
    case "update-rule-set":
      return updateRuleSet(ctx, actor, draft.id, draft.input);
    case "delete-rule-set":
      return deleteRuleSet(ctx, actor, draft.id);
    case "add-rule":
      return addRule(ctx, actor, draft.id, draft.input);
    case "replace-rule":
      return replaceRule(ctx, actor, draft.id, draft.ruleId, draft.input);
    case "remove-rule":
      return removeRule(ctx, actor, draft.id, draft.ruleId);
    case "switch-rule":
      return setRuleActive(ctx, actor, draft.id, draft.ruleId, draft.active);
  }
}
