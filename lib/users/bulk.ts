import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { asRefusal } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { getUser, noSuchUser } from "./read-users";
import { sendReset, unlockUser } from "./restore-access";
import type { BulkOperation, BulkRequest, BulkResult } from "./schemas";
import { deleteUser, updateUser } from "./write-users";

const operations: Record<BulkOperation, (ctx: Context, actor: Actor, id: string) => Promise<unknown>> = {
  disable: (ctx, actor, id) => updateUser(ctx, actor, id, { disabled: true }),
  enable: (ctx, actor, id) => updateUser(ctx, actor, id, { disabled: false }),
  unlock: unlockUser,
  reset: sendReset,
  delete: deleteUser,
};

/** Does one thing to several users, each in a transaction of their own, so that one refusal holds nobody else up. */
export async function changeUsers(ctx: Context, actor: Actor, request: BulkRequest): Promise<BulkResult> {
  const { orgId, operation, ids } = request;
  authorize(ctx, actor, orgId, "user", operation === "delete" ? "delete" : "update");
  const shutsOut = operation === "disable" || operation === "delete";

  const result: BulkResult = { done: 0, refused: [] };
  for (const id of new Set(ids)) {
    let label = id;
    try {
      const user = await getUser(ctx, actor, id);
      if (user.orgId !== orgId) throw noSuchUser();
      label = user.displayName ? `${user.displayName} (${user.name})` : user.name;
      // "Select all" takes in one's own row too easily.
      if (shutsOut && actor.kind === "user" && actor.id === id) throw new Refusal("user.is_you");
      await operations[operation](ctx, actor, id);
      result.done++;
    } catch (error) {
      const refusal = asRefusal(error);
      if (!refusal) throw error;
      result.refused.push({ id, label, code: refusal.code, reason: refusal.message });
    }
  }
  return result;
}
