import { z } from "zod";
import { goObject, objectId, type Filters, type ObjectId, type ObjectKind } from "@/lib/casdoor/shapes";
import type { ListQuery } from "@/lib/lists/schemas";
import { orNull, Refusal } from "@/lib/refusal";
import { affected, ok } from "./envelope";
import type { Routes } from "./types";

const MAX_ROWS = 10_000;

/** SDKs send the parameters they do not use as empty strings. */
export function blankable<T>(schema: z.ZodType<T>): z.ZodType<T | undefined> {
  return z.preprocess((value) => (value === "" ? undefined : value), schema.optional());
}

const listParameters = z.looseObject({
  owner: z.string().default("").describe("The organization's name."),
  p: blankable(z.coerce.number().int().min(1).max(1_000_000)).describe("The page, from 1. Needs pageSize."),
  pageSize: blankable(z.coerce.number().int().min(1).max(MAX_ROWS)).describe(
    "Without paging, a list of over 10,000 is refused.",
  ),
  field: blankable(z.string()).describe("The one field to search."),
  value: z.string().max(200).default("").describe("Text to search for, in any case."),
  sortField: blankable(z.string()).describe("Without it, the newest comes first."),
  sortOrder: blankable(z.enum(["ascend", "descend"])),
});

const columnNames: Record<string, string> = { createdTime: "createdAt", updatedTime: "updatedAt" };

function camelCase(name: string): string {
  return name.trim().replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function toListQuery(parameters: z.infer<typeof listParameters>): ListQuery {
  const { p, pageSize, field, value, sortField, sortOrder } = parameters;
  const sort = sortField && camelCase(sortField);
  return {
    q: value,
    field: field && camelCase(field),
    sort: sort && (columnNames[sort] ?? sort),
    order: sortOrder && (sortOrder === "ascend" ? "asc" : "desc"),
    ...(p && pageSize ? { page: p, pageSize } : { page: 1, pageSize: MAX_ROWS }),
  };
}

function filtersOf(query: Record<string, unknown>): Filters {
  const texts = Object.entries(query).filter((entry): entry is [string, string] => typeof entry[1] === "string");
  return Object.fromEntries(texts.filter(([, value]) => value !== ""));
}

function onlyColumns<Body extends object>(body: Body, columns: string | undefined): Partial<Body> {
  if (columns === undefined) return body;
  const wanted = new Set(columns.split(",").map((column) => camelCase(column).toLowerCase()));
  return Object.fromEntries(Object.entries(body).filter(([key]) => wanted.has(key.toLowerCase()))) as Partial<Body>;
}

const idInBody = goObject({ owner: z.string().default(""), name: z.string().min(1) });

function requireId(id: ObjectId | undefined): ObjectId {
  if (!id) throw new Refusal("input.invalid", { field: "id", message: "id: Name the object as ?id=owner/name." });
  return id;
}

/** `get-<noun>s`, with Casdoor's paging, search and order. */
export function listRoute(kind: Pick<ObjectKind<object>, "noun" | "list">): Routes {
  return (api, ctx) => {
    api.get(`/api/get-${kind.noun}s`, { schema: { querystring: listParameters } }, async ({ actor, query }) => {
      const page = await kind.list(ctx, actor, query.owner, toListQuery(query), filtersOf(query));
      if (query.p && query.pageSize) return ok(page.rows, page.total);
      if (page.total > MAX_ROWS) throw new Refusal("list.too_long");
      return ok(page.rows);
    });
  };
}

/** `delete-<noun>`. The body alone names the target, so the object that is authorized is the one that is deleted. */
export function deleteRoute(kind: Pick<ObjectKind<object>, "noun" | "remove">): Routes {
  return (api, ctx) => {
    api.post(`/api/delete-${kind.noun}`, { schema: { body: idInBody } }, async (request) => {
      return affected((await orNull(kind.remove(ctx, request.actor, request.body))) !== null);
    });
  };
}

/** Casdoor's five routes for one kind of object. */
export function objectRoutes<Body extends object>(kind: ObjectKind<Body>): Routes {
  const { noun } = kind;
  // Fastify cannot infer through the type parameter, so handlers name the type that this schema gave.
  const body: z.ZodType<object> = kind.body;

  return (api, ctx) => {
    listRoute(kind)(api, ctx);

    const byId = z.looseObject({ id: blankable(objectId).describe("owner/name") });
    api.get(`/api/get-${noun}`, { schema: { querystring: byId } }, async ({ actor, query }) => {
      const found = !query.id && kind.find?.(ctx, actor, filtersOf(query));
      return ok(await orNull(found || kind.get(ctx, actor, requireId(query.id))));
    });

    api.post(`/api/add-${noun}`, { schema: { body } }, async (request) => {
      return affected(true, await kind.add(ctx, request.actor, request.body as Body));
    });

    const updating = byId.extend({
      columns: blankable(z.string()).describe("Write only these fields, such as displayName,email."),
    });
    api.post(`/api/update-${noun}`, { schema: { querystring: updating, body } }, async (request) => {
      const { actor, query } = request;
      const fields = onlyColumns(request.body as Body, query.columns);
      const found = !query.id && kind.updateFound?.(ctx, actor, filtersOf(query), fields);
      return affected(await (found || kind.update(ctx, actor, requireId(query.id), fields)));
    });

    deleteRoute(kind)(api, ctx);
  };
}
