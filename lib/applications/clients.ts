import { eq } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import type { Database } from "@/db/connect";
import { applications, organizations, type Application } from "@/db/schema";
import type { ApplicationActor } from "@/lib/access/actor";
import { digest, matchesDigest } from "@/lib/tokens";
import type { Vault } from "@/lib/vault";

export interface Client {
  application: Application;
  orgName: string;
  secretDigests: string[];
}

/** Applications by client id, held briefly so that a decision costs no query. */
export interface Clients {
  find(clientId: string): Promise<Client | undefined>;
  /** What `find` would give, if that is known already. */
  held(clientId: string): Client | undefined;
  clear(): void;
}

/** How long another node may go on accepting a secret that was changed. The writing node stops at once. */
const MAX_AGE_MS = 1000;

/** While the database is away, a known client is trusted for as long as the policy it asks about. */
const OUTAGE_MS = 30_000;

interface Entry {
  client: Promise<Client | undefined>;
  askedAt: number;
  /** The last answer that the database gave, and when. */
  confirmed?: { client: Client | undefined; at: number };
}

function workingSecrets(application: Application, now: Date): string[] {
  const { clientType, sealedSecret, sealedOldSecret, oldSecretExpiresAt } = application;
  if (clientType === "public") return [];
  const overlapping = oldSecretExpiresAt !== null && oldSecretExpiresAt > now;
  return [sealedSecret, overlapping ? sealedOldSecret : null].filter((sealed) => sealed !== null);
}

export function createClients(db: Database, vault: Vault, now: () => Date): Clients {
  const cache = new LRUCache<string, Entry>({ max: 10_000 });

  async function load(clientId: string): Promise<Client | undefined> {
    const [row] = await db
      .select({ application: applications, orgName: organizations.name })
      .from(applications)
      .innerJoin(organizations, eq(organizations.id, applications.orgId))
      .where(eq(applications.clientId, clientId));
    if (!row) return undefined;
    const secrets = await Promise.all(workingSecrets(row.application, now()).map((sealed) => vault.open(sealed)));
    return { ...row, secretDigests: secrets.map((secret) => digest(secret)) };
  }

  function refresh(clientId: string, askedAt: number, confirmed: Entry["confirmed"]): Entry {
    const client = load(clientId).then(
      (client) => (entry.confirmed = { client, at: askedAt }).client,
      (error: unknown) => {
        if (confirmed?.client && askedAt - confirmed.at < OUTAGE_MS) return confirmed.client;
        throw error;
      },
    );
    const entry: Entry = { client, askedAt, confirmed };
    cache.set(clientId, entry);
    return entry;
  }

  return {
    find(clientId) {
      const time = now().getTime();
      const entry = cache.get(clientId);
      if (entry && Math.abs(time - entry.askedAt) < MAX_AGE_MS) return entry.client;
      return refresh(clientId, time, entry?.confirmed).client;
    },
    held(clientId) {
      const confirmed = cache.get(clientId)?.confirmed;
      return confirmed && Math.abs(now().getTime() - confirmed.at) < MAX_AGE_MS ? confirmed.client : undefined;
    },
    clear: () => cache.clear(),
  };
}

export function knowsSecret(client: Client, secret: string): boolean {
  return client.secretDigests.some((expected) => matchesDigest(secret, expected));
}

export function applicationActor({ id, orgId, name, apiAccess }: Application, ip: string | null): ApplicationActor {
  const role = apiAccess === "manage" ? "admin" : "decider";
  return { kind: "application", id, orgId, name: `app/${name}`, ip, grants: [{ role, orgId }] };
}
