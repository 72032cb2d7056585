import { z } from "zod";
import { id } from "@/lib/schemas";

export type ObjectKind = "model" | "adapter" | "rule-set" | "group" | "role" | "permission";

// Digits only: coercion would read an empty value as revision 0, the empty policy.
export const revisionNumber = z
  .string()
  .regex(/^\d{1,15}$/, "Give a revision's number, such as 12.")
  .transform(Number);

export const restoreForm = z.object({ orgId: id, revision: revisionNumber, head: revisionNumber });

export interface Restore {
  orgId: string;
  revision: number;
  /** The latest revision when the restore was previewed. It is refused if there has been another. */
  head?: number;
}

export interface FieldDifference {
  label: string;
  removed: string[];
  added: string[];
  /** The values are rules or lines of a model. */
  code?: boolean;
}

export interface ObjectDifference {
  kind: ObjectKind;
  id: string;
  name: string;
  verb: "added" | "changed" | "deleted";
  fields: FieldDifference[];
}

export interface Difference {
  objects: ObjectDifference[];
  /** How many more objects, members and rules changed than are listed. */
  unlisted: number;
}

export interface Revision {
  revision: number;
  at: Date;
  authorKind: "user" | "application" | "anonymous" | "system";
  authorName: string;
  summary: string;
  difference: Difference;
}
