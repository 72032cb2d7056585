import { sql } from "drizzle-orm";
import { importedRows } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { MASK } from "../shapes";
import type { Reporter } from "./report";
import type { InitData } from "./sections";

/** What the steps of one import share. */
export interface Run {
  /** Its `db` is the import's transaction, and every `change()` on it joins the import's own. */
  ctx: Context;
  actor: Actor;
  record: RecordEvent;
  data: InitData;
  reporter: Reporter;
  /** The ids of the instance's organizations, by name. */
  orgIds: Map<string, string>;
  /** The `rowKey` of each row met so far, and whether it came in. */
  met: Map<string, boolean>;
  /** Only at start, when a row is applied once and never again. */
  start?: {
    /** The rows that an earlier start applied. */
    applied: ReadonlySet<string>;
    /** What Gatehouse made by itself and nobody has edited, which the file may therefore still fill in. */
    untouched: Set<string>;
  };
  /** Links to objects that come later in the import, made at its end. */
  later: (() => Promise<void>)[];
  advance(section: string, rows?: number): void;
}

export const rowKey = (section: string, id: string): string => `${section} ${id}`;

export function* batches<T>(items: readonly T[], size = 2000): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** Text that stands where a secret should be, and must never work as one. */
export function isPlaceholder(secret: string): boolean {
  return secret === MASK || /^(\*+|REPLACE[_-].*|CHANGE[_-]?ME|<[\w -]+>|\$\{\w+\}|\{\{.+\}\})$/i.test(secret.trim());
}

export async function readApplied(ctx: Context): Promise<Set<string>> {
  return new Set((await ctx.db.select().from(importedRows)).map(({ key }) => key));
}

export async function writeApplied({ ctx, met, start }: Run): Promise<void> {
  if (!start) return;
  const keys = [...met].filter(([key, cameIn]) => cameIn && !start.applied.has(key)).map(([key]) => key);
  for (const batch of batches(keys)) {
    await ctx.db.execute(
      sql`insert into ${importedRows} select unnest(${sql.param(batch)}::text[]) on conflict do nothing`,
    );
  }
}

/** Casdoor writes times with an offset, with no zone, or with a space. No zone means UTC. */
export function readTime(text: string): Date | undefined {
  const parts = /^([1-9]\d{3}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/.exec(
    text.trim(),
  );
  const time = parts && new Date(`${parts[1]}T${parts[2] ?? "00:00"}${parts[3] ?? "Z"}`);
  return time && !Number.isNaN(time.getTime()) ? time : undefined;
}
