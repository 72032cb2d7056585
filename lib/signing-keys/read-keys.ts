import { X509Certificate } from "node:crypto";
import { and, desc, eq, inArray, isNull, or, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applications, keyPairs, signingKeys, type KeyPair, type SigningKey } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "@/lib/roles/schemas";
import { typeOf } from "./material";
import { publishedUntil, signingPair, stateOf } from "./schedule";
import type { KeyType, PairState } from "./schemas";

/** A pair as callers see it: without its private half. */
export interface PairView extends Pick<KeyPair, "kid" | "alg" | "bits" | "certificate" | "signsFrom"> {
  type: KeyType;
  state: PairState;
  publishedUntil: Date | null;
  validFrom: Date;
  validTo: Date;
}

export interface KeyView extends SigningKey {
  current: PairView;
  next: PairView | undefined;
  previous: PairView[];
}

const missing = (): Refusal => new Refusal("key.not_found");

/** Newest first. */
export function readPairs(db: Database, keyIds: string[]): Promise<KeyPair[]> {
  return db.select().from(keyPairs).where(inArray(keyPairs.signingKeyId, keyIds)).orderBy(desc(keyPairs.createdAt));
}

function pairView(pair: KeyPair, now: Date): PairView {
  const { kid, alg, bits, certificate, signsFrom } = pair;
  const { validFrom, validTo } = new X509Certificate(certificate);
  return {
    kid,
    alg,
    bits,
    certificate,
    signsFrom,
    type: typeOf(pair),
    state: stateOf(pair, now),
    publishedUntil: publishedUntil(pair),
    validFrom: new Date(validFrom),
    validTo: new Date(validTo),
  };
}

async function withPairs(ctx: Context, keys: SigningKey[]): Promise<KeyView[]> {
  const ids = keys.map(({ id }) => id);
  const [pairs, now] = [await readPairs(ctx.db, ids), ctx.now()];
  return keys.flatMap((key) => {
    const own = pairs.filter(({ signingKeyId }) => signingKeyId === key.id);
    const current = signingPair(own, now);
    // The key was deleted between the two queries.
    if (!current) return [];
    const others = own.filter((pair) => pair !== current).map((pair) => pairView(pair, now));
    return {
      ...key,
      current: pairView(current, now),
      next: others.find(({ state }) => state === "next"),
      previous: others.filter(({ state }) => state === "previous"),
    };
  });
}

async function readOne(ctx: Context, actor: Actor, where: SQL | undefined): Promise<KeyView> {
  const [key] = await withPairs(ctx, await ctx.db.select().from(signingKeys).where(where));
  return authorizeRow(ctx, actor, key, "signing-key", "read", missing);
}

export async function getKey(ctx: Context, actor: Actor, id: string): Promise<KeyView & { signsFor: Reference[] }> {
  const key = await readOne(ctx, actor, eq(signingKeys.id, id));
  const named = eq(applications.signingKeyId, id);
  const signsFor = await ctx.db
    .select({ id: applications.id, name: applications.name })
    .from(applications)
    .where(and(eq(applications.orgId, key.orgId), key.isDefault ? or(named, isNull(applications.signingKeyId)) : named))
    .orderBy(applications.name);
  return { ...key, signsFor };
}

export async function getKeyByName(ctx: Context, actor: Actor, orgId: string, name: string): Promise<KeyView> {
  authorize(ctx, actor, orgId, "signing-key", "read");
  return readOne(ctx, actor, and(eq(signingKeys.orgId, orgId), eq(signingKeys.name, name)));
}

export async function listKeys(ctx: Context, actor: Actor, orgId: string, query: ListQuery): Promise<Page<KeyView>> {
  authorize(ctx, actor, orgId, "signing-key", "read");
  const { name, displayName, createdAt } = signingKeys;
  const where = and(eq(signingKeys.orgId, orgId), matching(query, { name, displayName }));
  const listing = { table: signingKeys, where, sort: { name, displayName, createdAt }, newest: createdAt };
  const page = await readPage(ctx.db, ctx.db.select().from(signingKeys).$dynamic(), listing, query);
  return { ...page, rows: await withPairs(ctx, page.rows) };
}

/** Authorizes a write, and keeps other writes from the key and its pairs until the transaction ends. */
export async function lockKey(
  ctx: Context,
  actor: Actor,
  tx: Database,
  id: string,
  action: "update" | "delete",
): Promise<SigningKey> {
  const [key] = await tx.select().from(signingKeys).where(eq(signingKeys.id, id)).for("no key update");
  return authorizeRow(ctx, actor, key, "signing-key", action, missing);
}
