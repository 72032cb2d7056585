import { z } from "zod";
import { listQuery } from "@/lib/lists/schemas";

const filter = z
  .string()
  .regex(/^[^\0]{1,200}$/)
  .optional()
  .catch(undefined);

/** `event` is a name from the catalogue; `object` is the id of what the events are about. */
export const auditQuery = listQuery.extend({ event: filter, object: filter });

export type AuditQuery = z.infer<typeof auditQuery> & { pageSize?: number };
