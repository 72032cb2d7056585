import { z } from "zod";
import { listQuery } from "@/lib/lists/schemas";
import type { StartedPreview } from "@/lib/previews/schemas";
import { ruleValues } from "@/lib/roles/schemas";
import { id, line } from "@/lib/schemas";

export const graphQuery = listQuery.pick({ q: true }).extend({
  /** A node's key. */
  focus: z.string().optional().catch(undefined),
  size: z.literal("large").optional().catch(undefined),
});

export type GraphQuery = z.infer<typeof graphQuery>;

export interface GraphNode {
  key: string;
  kind: "group" | "role" | "permission";
  id: string;
  name: string;
  detail: string;
  denies?: boolean;
  /** Disabled, unapproved or expired, so nothing passes through it. */
  off: boolean;
}

export interface GraphColumn {
  kind: GraphNode["kind"];
  nodes: GraphNode[];
  /** How many more belong here than are drawn. */
  omitted: number;
}

export interface Graph {
  columns: GraphColumn[];
  /** Whoever is in, or holds, `from` has `to`. */
  links: { from: string; to: string }[];
  focus?: GraphNode;
}

export const matrixQuery = listQuery.pick({ q: true, page: true }).extend({
  resource: listQuery.shape.q,
  /** Which page of resources. */
  across: listQuery.shape.page,
});

export type MatrixQuery = z.infer<typeof matrixQuery>;

/** What a role has of one action on one resource. */
export interface Mark {
  action: string;
  /** `depends`: a permission lists it, but only a real request can settle it, by its scope or attributes. */
  answer: "allowed" | "denied" | "depends" | "none";
  /** Granted to the role itself, by a permission that the matrix can edit. */
  own: boolean;
  /** The first few permissions that list it, each with the role it comes through if that is another. */
  sources: { id: string; name: string; denies: boolean; through?: string }[];
}

export interface MatrixCell {
  resource: string;
  marks: Mark[];
}

export interface MatrixRow {
  id: string;
  name: string;
  enabled: boolean;
  cells: MatrixCell[];
}

export interface MatrixColumn {
  resource: string;
  /** No permission lists it yet. */
  isNew: boolean;
  omittedActions: number;
}

const someActions = ruleValues.refine((list) => list.length <= 100, "Change at most 100 actions at once.");

/** A difference, not a new state, so that two admins' edits of one cell add up. */
export const cellEdit = z.object({
  roleId: id,
  resource: line(1000).min(1, "Enter a resource."),
  grant: someActions,
  revoke: someActions,
});

export type CellEdit = z.infer<typeof cellEdit>;

export type CellPreview = StartedPreview & { steps: string[] };

/** `had` is what was ticked when the cell was opened. */
export const cellForm = cellEdit
  .pick({ roleId: true, resource: true })
  .extend({ had: someActions, ticked: someActions, added: someActions });

export function editOf({ had, ticked, added, ...cell }: z.infer<typeof cellForm>): CellEdit {
  const wanted = [...new Set([...ticked, ...added])];
  return {
    ...cell,
    grant: wanted.filter((action) => !had.includes(action)),
    revoke: had.filter((action) => !wanted.includes(action)),
  };
}
