import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { identitiesOf } from "@/lib/identities/read-identities";
import { unlink } from "@/lib/identities/unlink";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { Refusal } from "@/lib/refusal";
import { line } from "@/lib/schemas";
import { getUserBy } from "@/lib/users/read-users";

export const unlinkBody = z
  .object({
    providerType: line(100).optional(),
    providerName: line(100).optional(),
    /** Casdoor's clients send the whole user. Only its name is believed. */
    user: z.object({ owner: line(100), name: line(100) }),
  })
  .refine((body) => body.providerName || body.providerType, "Send providerName or providerType.");

type UnlinkBody = z.infer<typeof unlinkBody>;

async function userIdOf(ctx: Context, actor: Actor, { owner, name }: UnlinkBody["user"]): Promise<string> {
  if (actor.kind === "user" && actor.name === `${owner}/${name}`) return actor.id;
  const organization = await getOrganizationByName(ctx, actor, owner);
  return (await getUserBy(ctx, actor, organization.id, "name", name)).id;
}

/** Casdoor keeps one link for each type of provider, so older clients send the type alone. */
export async function unlinkNamed(ctx: Context, actor: Actor, body: UnlinkBody): Promise<void> {
  const userId = await userIdOf(ctx, actor, body.user);
  const type = body.providerType?.toLowerCase().replace(/^custom\d*$/, "oauth");
  const [link, another] = (await identitiesOf(ctx, actor, userId)).filter(({ provider }) =>
    body.providerName ? provider.name === body.providerName : provider.type === type,
  );
  if (!link) throw new Refusal("account.not_linked");
  if (another) {
    const message = "Several linked providers have this type. Send providerName.";
    throw new Refusal("input.invalid", { field: "providerName", message });
  }
  await unlink(ctx, actor, link);
}
