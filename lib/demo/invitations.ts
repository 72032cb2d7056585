import { system } from "@/lib/access/actor";
import { createInvitation } from "@/lib/invitations/write-invitations";
import type { Demo } from "./demo";

/** Nothing is mailed. */
export async function addInvitations({ ctx, orgId }: Demo): Promise<void> {
  const expiresAt = new Date(ctx.now().getTime() + 30 * 24 * 60 * 60 * 1000);
  await createInvitation(ctx, system, { orgId, name: "summer-interns", quota: 8, expiresAt });
  await createInvitation(ctx, system, { orgId, name: "noor", email: "noor@northwind.example", expiresAt });
}
