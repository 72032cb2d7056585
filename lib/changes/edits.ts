import { isDeepStrictEqual } from "node:util";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";

/**
 * The fields of `patch` that differ from `current`, or nothing when there is no work to do.
 * Refuses a patch made against an older version. Read `current` with `for update`.
 */
export function edits<Current extends { version: number }, Patch extends Partial<Current>>(
  current: Current,
  { version, ...patch }: Patch,
): Partial<Omit<Patch, "version">> | undefined {
  if (version !== undefined && version !== current.version) throw new Refusal("record.changed");
  const differing = Object.entries(patch).filter(
    ([key, value]) => value !== undefined && !isDeepStrictEqual(value, current[key as keyof Current]),
  );
  return differing.length > 0 ? (Object.fromEntries(differing) as Partial<Omit<Patch, "version">>) : undefined;
}

/** The bookkeeping columns to set beside an edit. */
export function nextVersion(ctx: Context, current: { version: number }): { version: number; updatedAt: Date } {
  return { version: current.version + 1, updatedAt: ctx.now() };
}
