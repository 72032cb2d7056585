import { z } from "zod";
import { listQuery } from "@/lib/lists/schemas";
import { id } from "@/lib/schemas";

const text = z.string().regex(/^[^\0]{1,200}$/, "Use 1 to 200 characters.");

// PostgreSQL has no year 0.
const instant = z.iso
  .datetime({ offset: true, error: "Give a time such as 2026-01-31T09:00:00Z." })
  .refine((value) => value >= "1970" && value < "9999", "Give a time between 1970 and 9998.");

export const auditFilter = z.object({
  q: listQuery.shape.q.unwrap().default(""),
  /** A user's id: what they did, and what happened to their account. */
  person: text.optional(),
  /** The id of what the events are about. */
  object: text.optional(),
  kind: text.optional(),
  event: text.optional(),
  /** From this instant on, and before `to`. */
  from: instant.optional(),
  to: instant.optional(),
});

export type AuditFilter = z.infer<typeof auditFilter>;

export const auditExport = auditFilter.extend({ orgId: id });

export type AuditExport = z.infer<typeof auditExport>;

const lenient = <T>(schema: z.ZodType<T>) => schema.optional().catch(undefined);

/** The filter as it stands in a console URL, where a mangled value falls back. */
export const auditQuery = listQuery.extend({
  person: lenient(text),
  object: lenient(text),
  kind: lenient(text),
  event: lenient(text),
  from: lenient(instant),
  to: lenient(instant),
  /** The export job that the page shows. */
  export: lenient(text),
});

export type AuditQuery = z.infer<typeof auditQuery> & { pageSize?: number; field?: string };
