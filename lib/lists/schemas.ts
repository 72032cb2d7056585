import { z } from "zod";

export const PAGE_SIZE = 25;

/** Search, sort and paging as they stand in a console URL. A mangled value falls back, so a bad link still opens. */
export const listQuery = z.object({
  q: z
    .string()
    .trim()
    .max(200)
    .regex(/^[^\0]*$/)
    .catch(""),
  sort: z.string().optional().catch(undefined),
  order: z.enum(["asc", "desc"]).optional().catch(undefined),
  page: z.coerce.number().int().min(1).max(1_000_000).catch(1),
});

export interface ListQuery extends z.infer<typeof listQuery> {
  pageSize?: number;
  /** Search this field alone. */
  field?: string;
}

export interface Page<T> {
  rows: T[];
  total: number;
  /** Counting stopped at `total`, and there are more. */
  more?: boolean;
  page: number;
  pageSize: number;
}

/** One choice in a picker. */
export interface Option {
  id: string;
  label: string;
  hint?: string;
}

/** What is typed or pasted into a picker. PostgreSQL takes no NUL, and no name holds one. */
export const pickerSearch = z
  .string()
  .overwrite((text) => text.replaceAll("\0", ""))
  .trim()
  .max(200);
