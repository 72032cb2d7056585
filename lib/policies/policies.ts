import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Database } from "@/db/connect";
import type { Actor } from "@/lib/access/actor";
import type { Enforcer } from "@/lib/engine";
import { isRefusal, Refusal } from "@/lib/refusal";
import { LiveRules } from "./live-rules";
import { loadRuleSet } from "./load-rule-set";
import type { Policy } from "./policy";
import { readHeads } from "./read-revisions";
import { Replica } from "./replica";
import type { WrittenRevision } from "./write-revisions";

const STALE_AFTER_MS = 30_000;
/** How long a decision waits for its `minRevision`, or for a stale policy to be confirmed. */
const PATIENCE_MS = 2000;
const RECHECK_MS = 100;

export interface RuleSetInUse {
  enforcer: Enforcer;
  /** `<model>/<adapter>`, each with its organization. */
  label: string;
  revision: number;
}

/** The policies this node holds in memory. Each organization's is loaded on first use. */
export class Policies {
  /** Set while the service keeps them current. Without it, every read asks the database first. */
  followed = false;
  readonly #replicas = new Map<string, Replica>();
  readonly #byName = new Map<string, Replica>();
  readonly #written = new WeakMap<Actor, number>();
  readonly #db: Database;
  readonly #log: Logger;
  readonly #now: () => number;

  constructor(db: Database, log: Logger, now: () => Date) {
    this.#db = db;
    this.#log = log;
    this.#now = () => now().getTime();
  }

  /** The id of an organization whose policy this node follows, without a query. */
  idOf(orgName: string): string | undefined {
    const replica = this.#byName.get(orgName);
    return this.followed && replica?.policy?.directory.orgName === orgName ? replica.orgId : undefined;
  }

  /**
   * Calls `use` with the policy at a whole revision, `minRevision` or later, and at once if that is at hand.
   * The policy is edited in place, so `use` must not keep it across an `await`.
   */
  read<T>(orgId: string, minRevision: number, use: (policy: Policy) => T): T | Promise<T> {
    const replica = this.#replicas.get(orgId);
    const policy = replica && this.#ready(replica);
    return policy && policy.revision >= minRevision ? use(policy) : this.#readLater(orgId, minRevision, use);
  }

  /** Like `read`, for one rule set. Its rules are loaded on first use, and no other decision waits for that. */
  readRuleSet<T>(
    orgId: string,
    { orgName, name }: { orgName?: string; name: string },
    minRevision: number,
    use: (set: RuleSetInUse) => T,
  ): T | Promise<T> {
    return this.read(orgId, minRevision, (policy) => {
      const owner = policy.directory.orgName;
      const set = (orgName ?? owner) === owner ? policy.ruleSets.named(name) : undefined;
      if (!set) throw new Refusal("rule_set.not_found");
      const rules = policy.ruleSets.rulesOf(set.id, () => this.#liveRules(set.id));
      const held = rules.at(policy.revision, this.followed ? STALE_AFTER_MS : 0);
      if (held && held.revision >= minRevision) {
        const adapter = set.adapter === null ? "" : `${owner}/${set.adapter}`;
        const label = `${owner}/${policy.models.get(set.modelId)?.name}/${adapter}`;
        return use({ enforcer: held.enforcer, revision: held.revision, label });
      }
      return rules.refresh().then(() => this.readRuleSet(orgId, { orgName, name }, minRevision, use));
    }) as T | Promise<T>;
  }

  /** Applies what this node has just committed. It never rejects, because the change stands whatever happens here. */
  async committed(actor: Actor, written: WrittenRevision[]): Promise<void> {
    for (const { orgId, revision, objectIds = [] } of written) {
      if (revision !== undefined) this.#written.set(actor, revision);
      await this.changed(orgId);
      await this.#replicas.get(orgId)?.policy?.ruleSets.settled(objectIds);
    }
  }

  /** The last revision that this actor wrote. An actor lives for one request. */
  writtenBy(actor: Actor): number | undefined {
    return this.#written.get(actor);
  }

  /** Catches up with an organization known to have changed. If that fails, its old policy answers no more. */
  async changed(orgId: string): Promise<void> {
    const replica = this.#replicas.get(orgId);
    if (replica) await this.#catchUp(replica).catch(() => (replica.confirmedAt = -Infinity));
  }

  /** Confirms every policy held with one query, and catches up those that are behind. */
  async poll(): Promise<void> {
    const held = [...this.#replicas.values()];
    if (held.length === 0) return;
    const startedAt = this.#now();
    const heads = await readHeads(this.#db, "id", [...this.#replicas.keys()]);
    const latest = new Map(heads.map(({ orgId, revision }) => [orgId, revision]));
    for (const replica of held) {
      // One organization's long load must not keep the others from being confirmed, so nothing is awaited.
      if (!replica.policy || replica.policy.revision !== latest.get(replica.orgId))
        this.#catchUp(replica).catch(ignore);
      else if (replica.confirmedAt > -Infinity) replica.confirmedAt = startedAt;
    }
  }

  #liveRules(ruleSetId: string): LiveRules {
    const failed = (err: unknown): never => {
      if (isRefusal(err)) throw err;
      this.#log.warn({ err, ruleSetId }, "A rule set could not be loaded");
      throw new Refusal("policy.stale", { retryAfterSeconds: 1 });
    };
    return new LiveRules(() => loadRuleSet(this.#db, ruleSetId, this.#now).catch(failed), this.#now);
  }

  #isConfirmed({ confirmedAt }: Replica): boolean {
    return this.followed && Math.abs(this.#now() - confirmedAt) < STALE_AFTER_MS;
  }

  #ready(replica: Replica): Policy | undefined {
    return !replica.applying && this.#isConfirmed(replica) ? replica.policy : undefined;
  }

  async #readLater<T>(orgId: string, minRevision: number, use: (policy: Policy) => T): Promise<T> {
    const replica = this.#replicas.get(orgId) ?? new Replica(orgId, this.#db, this.#now);
    this.#replicas.set(orgId, replica);
    if (!replica.policy || !this.#isConfirmed(replica)) await this.#confirm(replica);

    const deadline = performance.now() + PATIENCE_MS;
    for (let tries = 0; ; tries++) {
      while (replica.applying) await replica.applying;
      const { policy } = replica;
      if (!policy) throw new Refusal(this.#replicas.has(orgId) ? "policy.stale" : "organization.not_found");
      if (policy.revision >= minRevision) return use(policy);
      if (performance.now() > deadline) throw new Refusal("policy.behind", { retryAfterSeconds: 1 });
      if (tries > 0) await sleep(RECHECK_MS);
      await this.#confirm(replica);
    }
  }

  /** A first load takes as long as it takes. After that, a database that hangs is as bad as one that is down. */
  #confirm(replica: Replica): Promise<void> {
    return new Promise((resolve, reject) => {
      const refuse = (): void => reject(new Refusal("policy.stale", { retryAfterSeconds: 1 }));
      const timer = this.followed && replica.policy ? setTimeout(refuse, PATIENCE_MS) : undefined;
      void this.#catchUp(replica)
        .then(resolve, refuse)
        .finally(() => clearTimeout(timer));
    });
  }

  async #catchUp(replica: Replica): Promise<void> {
    const { orgId } = replica;
    try {
      await replica.catchUp();
    } catch (err) {
      this.#log.warn({ err, orgId }, "A policy could not be brought up to date");
      throw err;
    }
    if (replica.policy) this.#byName.set(replica.policy.directory.orgName, replica);
    else this.#replicas.delete(orgId);
  }
}

function ignore(): void {}
