import type { Pool } from "pg";
import type { Logger } from "pino";
import { connect, type Database } from "@/db/connect";
import { loadConsoleEnforcer } from "./access/console-enforcer";
import { createClients, type Clients } from "./applications/clients";
import { createOutputCache, type OutputCache } from "./casbin-command/output-cache";
import type { RecordEvent } from "./changes/change";
import { internalRanges, type Config } from "./config";
import { DecisionBuffer } from "./decision-log/buffer";
import type { Enforcer } from "./engine";
import { createMailer, type Mailer } from "./mail/mailer";
import { createNotifications, type Notifications } from "./notifications/notifications";
import { createOptInEvents, type OptInEvents } from "./opt-in-events/buffer";
import { createOutbound, type Outbound } from "./outbound/outbound";
import { loadCommonPasswords } from "./passwords/common-passwords";
import { createHasher, type Hasher } from "./passwords/hasher";
import { Policies } from "./policies/policies";
import type { ServiceStatus } from "./services";
import { createSessionCookie, type SessionCookie } from "./sessions/cookie";
import { createKeyMaker, type GenerateKey, type KeyMaker } from "./signing-keys/key-maker";
import { createKeyring, type Keyring } from "./signing-keys/keyring";
import { createVault, type Vault } from "./vault";

/** Everything stateful or native. Pages import only this type, which keeps native code out of Next's bundle. */
export interface Context {
  config: Config;
  log: Logger;
  now(): Date;
  pool: Pool;
  db: Database;
  /** For reading, from inside a change, what was there before it. Its pool is its own, so no change waits for another. */
  outsideDb: Database;
  vault: Vault;
  hasher: Hasher;
  keyMaker: KeyMaker;
  keyring: Keyring;
  mailer: Mailer;
  outbound: Outbound;
  /** Only for IAM_URL. The operator chose that address, so it may be a private one. */
  iamOutbound: Outbound;
  commonPasswords: ReadonlySet<string>;
  sessionCookie: SessionCookie;
  clients: Clients;
  commandOutputs: OutputCache;
  consoleEnforcer: Enforcer;
  decisionLog: DecisionBuffer;
  notifications: Notifications;
  optInEvents: OptInEvents;
  policies: Policies;
  /** How each of this node's background services is doing, by name. */
  services: Map<string, () => ServiceStatus>;
  /** How many events of each name this node has committed, for its metrics. */
  eventCounts: Map<string, number>;
  /** Set where `db` is the transaction of a larger change, such as an import, which then takes every event. */
  enclosingChange?: RecordEvent;
  close(): Promise<void>;
}

export interface ContextParts {
  config: Config;
  databaseUrl: string;
  secret: string;
  log: Logger;
  now?: () => Date;
  generateKey?: GenerateKey;
}

// Next later replaces the global with a wrapper that is several times slower.
const NativeDate = Date;

export async function createContext(parts: ContextParts): Promise<Context> {
  const { config, databaseUrl, secret, log, now = () => new NativeDate() } = parts;
  const broke = (err: Error): void => log.warn({ err }, "A database connection broke");
  const { pool, db } = connect(databaseUrl, broke);
  const outside = connect(databaseUrl, broke, 1);
  const vault = await createVault(secret);
  const notifications = createNotifications(databaseUrl, log);
  const outbound = createOutbound(config.outboundAllow);
  const iamOutbound = config.iam ? createOutbound([...config.outboundAllow, ...internalRanges]) : outbound;
  return {
    config,
    log,
    now,
    pool,
    db,
    outsideDb: outside.db,
    vault,
    hasher: await createHasher(),
    keyMaker: createKeyMaker(now, parts.generateKey),
    keyring: createKeyring(db, vault, now),
    mailer: createMailer(config, log, outbound, vault),
    outbound,
    iamOutbound,
    commonPasswords: loadCommonPasswords(),
    sessionCookie: createSessionCookie(config.url, secret),
    clients: createClients(db, vault, now),
    commandOutputs: createOutputCache(now),
    consoleEnforcer: await loadConsoleEnforcer(config.packageRoot),
    decisionLog: new DecisionBuffer(db, log, now),
    notifications,
    optInEvents: createOptInEvents(db, log),
    policies: new Policies(db, log, now),
    services: new Map(),
    eventCounts: new Map(),
    async close() {
      await outbound.close();
      if (config.iam) await iamOutbound.close();
      await notifications.close();
      await outside.pool.end();
      await pool.end();
    },
  };
}
