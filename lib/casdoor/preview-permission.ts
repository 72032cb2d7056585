import type { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { getPermissionByName } from "@/lib/permissions/read-permissions";
import { previewChange } from "@/lib/previews/preview-change";
import type { Preview } from "@/lib/previews/schemas";
import { orNull } from "@/lib/refusal";
import { permissionKind } from "./permissions";
import type { ObjectId } from "./shapes";

const LISTED = 100_000;

/** Previews `update-permission` where `id`, or else the body, names one that exists, and otherwise `add-permission`. */
export async function previewPermission(
  ctx: Context,
  actor: Actor,
  id: ObjectId | undefined,
  body: z.infer<typeof permissionKind.body>,
): Promise<Preview> {
  const target = id ?? { owner: body.owner ?? "", name: body.name ?? "" };
  const org = await getOrganizationByName(ctx, actor, target.owner);
  const updates = id ?? (await orNull(getPermissionByName(ctx, actor, org.id, target.name)));
  const edit = (within: Context): Promise<unknown> =>
    updates ? permissionKind.update(within, actor, target, body) : permissionKind.add(within, actor, body);
  const preview = await previewChange(ctx, actor, org.id, edit, { listed: LISTED });
  const whole = Math.max(preview.counts.gained, preview.counts.lost) <= LISTED;
  return { ...preview, complete: preview.complete && whole };
}
