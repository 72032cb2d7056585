import type { Node, Rig } from "./rig";

/** How long a node that did not make a revocation may still allow: see docs/faults.md. */
export const STALE_BOUND_MS = 30_000;

export interface Revocation {
  resource: string;
  by: Node;
  acknowledgedAt: number;
}

/** What the nodes have acknowledged, kept apart from them. A request that failed promises nothing. */
export class Ledger {
  users: string[] = [];
  mails: string[] = [];
  revocations: Revocation[] = [];
  signOuts = 0;
  decisions = 0;
  /** The longest time after its revocation that something was still allowed. */
  stalestMs = 0;
  violations = new Set<string>();

  /** Judges an "allow" given to a question that was sent at `askedAt`. */
  allowedAfter({ resource, by, acknowledgedAt }: Revocation, node: Node, askedAt: number) {
    const late = Math.round(askedAt - acknowledgedAt);
    this.stalestMs = Math.max(this.stalestMs, late);
    if (node === by) this.violations.add(`Node ${node.name} allowed ${resource} after revoking it.`);
    else if (late > STALE_BOUND_MS) this.violations.add(`Node ${node.name} allowed ${resource} past the bound.`);
  }

  /** Whatever was acknowledged, and has not happened yet. */
  async outstanding({ database, receiver, mailbox }: Rig): Promise<string[]> {
    const stored = new Set(await database.column("select name from users"));
    const audited = new Set(await database.column("select object_name from audit_events where event = 'add-user'"));
    const permissions = new Set(await database.column("select name from permissions"));
    const revoked = this.revocations.map(({ resource }) => resource);
    return [
      ...this.users.filter((name) => !stored.has(name)).map((name) => `The user ${name} is gone.`),
      ...this.users.filter((name) => !audited.has(name)).map((name) => `No audit event tells of ${name}.`),
      ...this.users.filter((name) => !receiver.heard.has(name)).map((name) => `No webhook told of ${name}.`),
      ...this.mails.filter((to) => mailbox.all(to).length === 0).map((to) => `No mail reached ${to}.`),
      ...revoked.filter((name) => permissions.has(name)).map((name) => `The permission ${name} is back.`),
    ];
  }
}
