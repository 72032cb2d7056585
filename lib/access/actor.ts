import type { ConsoleRole } from "./schemas";

export interface Grant {
  /** `decider` is what an application with `decide` access holds. */
  role: ConsoleRole | "decider";
  /** Null reaches the whole instance. */
  orgId: string | null;
}

interface Caller {
  /** For the audit log: `org/name` for a user, `app/name` for an application. */
  name: string;
  ip: string | null;
  grants: readonly Grant[];
  /** They have asked for their change to be saved even if it breaks a policy test. */
  overridesTests?: boolean;
}

export interface UserActor extends Caller {
  kind: "user";
  id: string;
  orgId: string;
  sessionId: string | null;
  /** A job acts for them. Whether their sign-in was recent enough was asked when they started it. */
  inJob?: boolean;
}

export interface ApplicationActor extends Caller {
  kind: "application";
  id: string;
  orgId: string;
}

/** Whoever is asking. */
export type Actor = UserActor | ApplicationActor | (Caller & { kind: "anonymous" | "system" });

export function anonymous(ip: string | null): Actor {
  return { kind: "anonymous", name: "anonymous", ip, grants: [] };
}

/** Start-up, commands and scheduled work. Whoever runs those holds the database already. */
export const system: Actor = { kind: "system", name: "system", ip: null, grants: [{ role: "owner", orgId: null }] };

export function overridingTests(actor: Actor): Actor {
  return { ...actor, overridesTests: true };
}
