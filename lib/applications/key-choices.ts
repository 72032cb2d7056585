import { eq } from "drizzle-orm";
import { signingKeys, type SigningKey } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";

/** The keys that an organization's applications may sign with. */
export async function keyChoices(
  ctx: Context,
  actor: Actor,
  orgId: string,
): Promise<Pick<SigningKey, "id" | "name" | "isDefault">[]> {
  authorize(ctx, actor, orgId, "application", "read");
  const { id, name, isDefault } = signingKeys;
  return ctx.db.select({ id, name, isDefault }).from(signingKeys).where(eq(signingKeys.orgId, orgId)).orderBy(name);
}
