import { createPrivateKey, createPublicKey, X509Certificate, type KeyObject } from "node:crypto";
import { and, eq, getTableColumns, lt, type SQL } from "drizzle-orm";
import type { JWK } from "jose";
import { LRUCache } from "lru-cache";
import type { Database } from "@/db/connect";
import { keyPairs, signingKeys, type Application, type KeyPair } from "@/db/schema";
import type { Vault } from "@/lib/vault";
import { signingPair, stateOf } from "./schedule";

export interface Signer extends Pick<KeyPair, "kid" | "alg" | "certificate"> {
  privateKey: KeyObject;
  privateJwk: JWK;
}

export interface Verifier {
  key: KeyObject;
  alg: KeyPair["alg"];
  orgId: string;
}

type KeyUser = Pick<Application, "orgId" | "signingKeyId" | "accessTokenSeconds">;

/** The keys that sign and verify tokens, held briefly so that a token costs no query. */
export interface Keyring {
  /** The pair that signs for an application now. */
  current(application: KeyUser): Promise<Signer>;
  /** Nothing unless the pair is published. */
  publicKey(kid: string): Promise<Verifier | undefined>;
  /** What is published in an application's organization, or in all. Never held, so no node lacks a key that signs. */
  jwks(application?: Pick<Application, "orgId">): Promise<{ keys: JWK[] }>;
  clear(): void;
}

/** How long another node may take to see a change. The writing node sees it at once. */
const MAX_AGE_MS = 1000;

type Pair = KeyPair & { orgId: string };

export function createKeyring(db: Database, vault: Vault, now: () => Date): Keyring {
  const held = new LRUCache<string, { pairs: Promise<Pair[]>; askedAt: number }>({ max: 10_000 });
  // Parsing is slow and its result never changes, so these outlive the rows.
  const signers = new LRUCache<string, Signer>({ max: 10_000 });
  const certificates = new LRUCache<string, { key: KeyObject; jwk: JWK; der: string }>({
    max: 10_000,
    memoMethod(pem) {
      const key = createPublicKey(pem);
      return { key, jwk: key.export({ format: "jwk" }), der: new X509Certificate(pem).raw.toString("base64") };
    },
  });

  const isPublished = (pair: Pair): boolean => stateOf(pair, now()) !== "expired";

  async function load(where: SQL | undefined): Promise<Pair[]> {
    return db
      .select({ ...getTableColumns(keyPairs), orgId: signingKeys.orgId })
      .from(keyPairs)
      .innerJoin(signingKeys, eq(signingKeys.id, keyPairs.signingKeyId))
      .where(where)
      .orderBy(keyPairs.createdAt, keyPairs.kid);
  }

  function recent(name: string, where: () => SQL | undefined): Promise<Pair[]> {
    const askedAt = now().getTime();
    const entry = held.get(name);
    if (entry && Math.abs(askedAt - entry.askedAt) < MAX_AGE_MS) return entry.pairs;
    const pairs = load(where());
    held.set(name, { pairs, askedAt });
    return pairs;
  }

  /** Noted before signing, so that shortening an application's lifetime later cannot unpublish a pair early. */
  async function noteLifetime(pair: Pair, seconds: number): Promise<void> {
    await db
      .update(keyPairs)
      .set({ longestTokenSeconds: seconds })
      .where(and(eq(keyPairs.kid, pair.kid), lt(keyPairs.longestTokenSeconds, seconds)));
    pair.longestTokenSeconds = seconds;
  }

  async function unseal({ kid, alg, certificate, sealedPrivateKey }: Pair): Promise<Signer> {
    const privateKey = createPrivateKey(await vault.open(sealedPrivateKey));
    const privateJwk = { ...privateKey.export({ format: "jwk" }), kid, alg, use: "sig" };
    const signer = { kid, alg, certificate, privateKey, privateJwk };
    signers.set(sealedPrivateKey, signer);
    return signer;
  }

  return {
    async current({ orgId, signingKeyId, accessTokenSeconds }) {
      const pairs = await recent(`key ${orgId} ${signingKeyId}`, () =>
        and(
          eq(signingKeys.orgId, orgId),
          signingKeyId ? eq(signingKeys.id, signingKeyId) : eq(signingKeys.isDefault, true),
        ),
      );
      const pair = signingPair(pairs, now());
      if (!pair) throw new Error(`Organization ${orgId} has no signing key ${signingKeyId ?? "by default"}`);
      if (accessTokenSeconds > pair.longestTokenSeconds) await noteLifetime(pair, accessTokenSeconds);
      return signers.get(pair.sealedPrivateKey) ?? unseal(pair);
    },
    async publicKey(kid) {
      // The kid comes from a token that nobody has verified yet, and PostgreSQL refuses a NUL.
      if (kid.length > 200 || kid.includes("\0")) return undefined;
      const pair = (await recent(`kid ${kid}`, () => eq(keyPairs.kid, kid))).find(isPublished);
      return pair && { key: certificates.memo(pair.certificate).key, alg: pair.alg, orgId: pair.orgId };
    },
    async jwks(application) {
      const pairs = await load(application && eq(signingKeys.orgId, application.orgId));
      const keys = pairs.filter(isPublished).map(({ kid, alg, certificate }) => {
        const { jwk, der } = certificates.memo(certificate);
        return { ...jwk, kid, alg, use: "sig", x5c: [der] };
      });
      return { keys };
    },
    clear: () => held.clear(),
  };
}
