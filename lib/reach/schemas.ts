import { z } from "zod";
import { listQuery } from "@/lib/lists/schemas";

// Not trimmed: the engine compares them as they are.
const value = z.string().max(8192, "Use at most 8,192 characters.");

export const reachQuestion = z.object({
  resource: value.min(1, "Name a resource."),
  action: value.min(1, "Name an action."),
  scope: value.default(""),
});

export type ReachQuestion = z.infer<typeof reachQuestion>;

/** The page asks about a user if it has one's id, and otherwise about a resource and an action. */
export const reachQuery = listQuery.extend({
  resource: value.catch(""),
  action: value.catch(""),
  scope: value.catch(""),
  user: z
    .string()
    .regex(/^[^\0]{0,200}$/)
    .catch(""),
});

export interface Reason {
  permissionId: string;
  /** As `org/name`. */
  permission: string;
  /** The groups and roles between the user and the permission, such as `group support`. None if it names the user. */
  via: string[];
}

/** One thing that one user may do. */
export interface Access {
  /** As `org/name`. */
  user: string;
  resource: string;
  action: string;
  /** Empty outside any scope. */
  scope: string;
  /** What `enforce` allows. */
  request: string[];
  /** Every permission that grants it, since taking one away leaves the others. */
  reasons: Reason[];
}

export interface Reach {
  access: Access[];
  /** Why there may be more than is listed, a sentence each. The list is whole only when there are none. */
  gaps: string[];
  revision: number;
}
