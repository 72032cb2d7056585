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
  clear(): void;
}

/** How long another node may go on accepting a secret that was changed. The writing node stops at once. */
const MAX_AGE_MS = 1000;

export function createClients(db: Database, vault: Vault): Clients {
  const cache = new LRUCache<string, Promise<Client | undefined>>({ max: 10_000, ttl: MAX_AGE_MS });

  async function load(clientId: string): Promise<Client | undefined> {
    const [row] = await db
      .select({ application: applications, orgName: organizations.name })
      .from(applications)
      .innerJoin(organizations, eq(organizations.id, applications.orgId))
      .where(eq(applications.clientId, clientId));
    if (!row) return undefined;
    const { sealedSecret } = row.application;
    return { ...row, secretDigests: sealedSecret ? [digest(await vault.open(sealedSecret))] : [] };
  }

  return {
    find(clientId) {
      let client = cache.get(clientId);
      if (!client) cache.set(clientId, (client = load(clientId)));
      return client;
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
