import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { idsByName, type Referable } from "@/lib/roles/ids-by-name";
import type { Reference } from "@/lib/roles/schemas";

export const texts = z.array(z.string()).optional();

export function fullIds(orgName: string, references: readonly Reference[]): string[] {
  return references.map(({ name }) => `${orgName}/${name}`);
}

/** Our ids for a body's list of `org/name`, where a bare name is one of the same organization. */
export async function resolveIds(
  ctx: Context,
  actor: Actor,
  org: Reference,
  kind: Referable,
  written: readonly string[] | undefined,
): Promise<string[] | undefined> {
  if (!written?.length) return written && [];
  const prefix = `${org.name}/`;
  const bare = (text: string): string => (text.startsWith(prefix) ? text.slice(prefix.length) : text);
  const ids = await idsByName(ctx, actor, org.id, kind, [...new Set(written.map(bare))]);
  return written.map((text) => {
    const id = ids.get(bare(text));
    if (id) return id;
    const message = `There is no ${kind} "${text.slice(0, 210)}" in the organization ${org.name}. Add it first, or check the name.`;
    throw new Refusal("reference.unknown", { message });
  });
}

/** An update cannot move an object to another organization. */
export function checkOwner(org: Reference, owner: string | undefined): void {
  if (!owner || owner === org.name) return;
  const message = `owner: It cannot change. Send "${org.name}", or leave it out.`;
  throw new Refusal("input.invalid", { field: "owner", message });
}
