import { z } from "zod";
import { listQuery, type ListQuery } from "@/lib/lists/schemas";
import { description, id } from "@/lib/schemas";

export const RULES_LIMIT = 2_000_000;

/** A rule's type and values. Whether they fit the model is checked when they are written. */
export interface RuleLine {
  ptype: string;
  values: readonly string[];
}

export interface RuleView extends RuleLine {
  id: number;
  values: string[];
  description: string;
  active: boolean;
  static: boolean;
  author: string;
  createdAt: Date;
}

export const ruleId = z.coerce.number().int().min(1);

export const newRule = z.object({
  ptype: z.string().min(1, "Choose a type.").max(20),
  values: z.array(z.string()).max(100),
  description: description.optional(),
});

export type NewRule = z.infer<typeof newRule>;

export const ruleQuery = listQuery.extend({
  ptype: listQuery.shape.q.optional(),
  /** Text that each column must contain, by position. */
  columns: z.array(listQuery.shape.q).max(100).optional().catch(undefined),
  active: z.union([z.boolean(), z.stringbool()]).optional().catch(undefined),
});

export type RuleQuery = ListQuery & z.infer<typeof ruleQuery>;

export const importOptions = z.object({
  mode: z.enum(["add", "replace"]).default("add"),
  dryRun: z.stringbool().default(false),
});

export type ImportOptions = z.infer<typeof importOptions>;

export interface ImportCounts {
  added: number;
  removed: number;
  /** In the file, and already in the set. */
  unchanged: number;
  /** How many of the unchanged are switched off, and stay so. */
  inactive: number;
  /** Whether rules that stay had to move to take the file's order. */
  reordered: boolean;
}

export interface ImportResult extends ImportCounts {
  /** The first few of each. */
  sample: { added: RuleLine[]; removed: RuleLine[] };
}

/** An import of an uploaded file. */
export const ruleImport = z.object({
  ruleSetId: id,
  fileId: id,
  mode: importOptions.shape.mode,
  dryRun: z.boolean(),
});

export type RuleImport = z.infer<typeof ruleImport>;

/** What the job ends on. With the input, a preview can be confirmed after a reload. */
export interface ImportReport {
  input: RuleImport;
  result: ImportResult;
}

const wantedValue = z.union([z.string(), z.array(z.string()), z.strictObject({ prefix: z.string() })]);

/** For each type of rule, what its columns must hold, by position. `""` takes anything, as in Casbin's filters. */
const copyFilter = z.record(z.string().regex(/^[pg]\d{0,3}$/), z.array(wantedValue).max(32));

export type CopyFilter = z.infer<typeof copyFilter>;

/** PostgreSQL takes 65,535 parameters, and a column costs two. */
const COPY_TERMS_LIMIT = 10_000;

export const copyRequest = z.strictObject({
  filters: z
    .array(copyFilter)
    .refine(
      (filters) => filters.flatMap((filter) => Object.entries(filter).flat(2)).length <= COPY_TERMS_LIMIT,
      "Name at most 10,000 types and columns. One column can list many values.",
    )
    .optional(),
});
