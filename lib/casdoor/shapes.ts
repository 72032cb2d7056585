import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";

/** What a stored secret reads as. Written back, it means "leave it". */
export const MASK = "***";

/** The owner of organizations and applications. */
export const ADMIN_OWNER = "admin";

export interface ObjectId {
  owner: string;
  name: string;
}

export function splitId(id: string): ObjectId | undefined {
  const [owner, name, ...rest] = id.split("/");
  return owner && name && rest.length === 0 ? { owner, name } : undefined;
}

export const objectId = z.string().transform((id, check): ObjectId => {
  const parts = splitId(id);
  if (!parts) check.addIssue({ code: "custom", message: "Write it as owner/name, with exactly one slash." });
  return parts ?? z.NEVER;
});

/** A JSON object as Go reads one: keys in any case, unknown keys dropped, null the same as absent. */
export function goObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const keys = new Map(Object.keys(shape).map((key) => [key.toLowerCase(), key]));
  return z.preprocess((value) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    const entries = Object.entries(value as Record<string, unknown>).filter(([, field]) => field !== null);
    return Object.fromEntries(entries.map(([key, field]) => [keys.get(key.toLowerCase()) ?? key, field]));
  }, z.object(shape));
}

/** A restriction of Casdoor's that we do not model. Ignoring it would widen access, so it must be unset. */
export const unsupported = z
  .unknown()
  .refine(
    (value) => !value || (Array.isArray(value) && value.length === 0),
    "Gatehouse does not support this restriction, and ignoring it would widen access. Leave it empty.",
  )
  .optional()
  .describe("Not supported: leave it empty.");

export function timeText(time: Date | null): string {
  return time ? time.toISOString().replace(/\.\d+Z$/, "Z") : "";
}

/** Parses what a translation made, with the schema the console uses for the same thing. */
export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue?.path.join(".");
  throw new Refusal("input.invalid", { field, message: `${field}: ${issue?.message}` });
}

/** One kind of object in Casdoor's API, as a translation to and from our operations. */
export interface ObjectKind<Body extends object> {
  /** Names the routes: `get-<noun>s`, `get-<noun>`, `add-`, `update-` and `delete-<noun>`. */
  noun: string;
  /** Every field is optional, because an update leaves alone what it does not name. */
  body: z.ZodType<Body>;
  /** `filters` is the whole query string, for parameters that only this kind has. */
  list(ctx: Context, actor: Actor, owner: string, query: ListQuery, filters: Filters): Promise<Page<object>>;
  get(ctx: Context, actor: Actor, id: ObjectId): Promise<object>;
  /** `get-<noun>` without an id, where the kind can be found in other ways. */
  find?(ctx: Context, actor: Actor, filters: Filters): Promise<object>;
  /** What it returns is the reply's `data2`. */
  add(ctx: Context, actor: Actor, body: Body): Promise<object | undefined>;
  /** Resolves to whether anything changed. */
  update(ctx: Context, actor: Actor, id: ObjectId, body: Partial<Body>): Promise<boolean>;
  /** `update-<noun>` without an id, where the kind can be named in other ways. */
  updateFound?(ctx: Context, actor: Actor, filters: Filters, body: Partial<Body>): Promise<boolean>;
  remove(ctx: Context, actor: Actor, id: ObjectId): Promise<void>;
}

export type Filters = Record<string, string | undefined>;
