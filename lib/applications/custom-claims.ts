import type { CustomClaim } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { checked } from "@/lib/casdoor/shapes";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { getApplication } from "./read-applications";
import { applicationPatch } from "./schemas";
import { updateApplication } from "./write-applications";

/** Adds a claim, or puts it in the place of the one that `replaces` names. */
export async function saveClaim(
  ctx: Context,
  actor: Actor,
  id: string,
  claim: CustomClaim,
  replaces = "",
): Promise<void> {
  const { customClaims: held, version } = await getApplication(ctx, actor, id);
  if (held.some(({ name }) => name === claim.name && name !== replaces)) {
    throw new Refusal("application.claim_taken", { field: "name" });
  }
  const at = held.findIndex(({ name }) => name === replaces);
  const customClaims = at < 0 ? [...held, claim] : held.with(at, claim);
  await updateApplication(ctx, actor, id, checked(applicationPatch, { customClaims, version }));
}

export async function removeClaim(ctx: Context, actor: Actor, id: string, name: string): Promise<void> {
  const { customClaims: held, version } = await getApplication(ctx, actor, id);
  await updateApplication(ctx, actor, id, { customClaims: held.filter((claim) => claim.name !== name), version });
}
