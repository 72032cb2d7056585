import { sql } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import type { Database } from "@/db/connect";
import * as schema from "@/db/schema";
import type { RecordedEvent } from "./change";
import { events } from "./events";
import { withoutSecrets, type Fields } from "./snapshot";

/** What an event tells other systems. */
export interface EventSubject {
  /** The person concerned, who need not be the one who acted. Null when the event is about nobody we know. */
  user: { id: string; username: string; email: string | null } | null;
  /** The whole object without its secrets, and beside its fields whatever else the event recorded. */
  object: Fields;
}

const tables: Record<string, (PgTable & { id: PgColumn }) | undefined> = {
  user: schema.users,
  group: schema.groups,
  invitation: schema.invitations,
  organization: schema.organizations,
  application: schema.applications,
  provider: schema.providers,
  "mail-server": schema.mailServers,
  "signing-key": schema.signingKeys,
  role: schema.roles,
  permission: schema.permissions,
  model: schema.models,
  adapter: schema.adapters,
  "rule-set": schema.ruleSets,
  webhook: schema.webhooks,
};

async function rowsById(tx: Database, kind: string, ids: string[]): Promise<Map<unknown, Fields>> {
  const table = tables[kind];
  if (!table || ids.length === 0) return new Map();
  const rows: Fields[] = await tx
    .select()
    .from(table)
    .where(sql`${table.id} = any(${sql.param(ids)})`);
  return new Map(rows.map((row) => [row.id, row]));
}

function person(user: Fields | undefined): EventSubject["user"] {
  if (typeof user?.id !== "string" || typeof user.name !== "string") return null;
  return { id: user.id, username: user.name, email: typeof user.email === "string" ? user.email : null };
}

/**
 * Adds to each event its subject. Objects are read as the transaction leaves them, with a query for each kind,
 * so an event has the same shape whichever operation recorded it. A deleted object is given as it last was.
 */
export async function withSubjects<Event extends RecordedEvent>(
  tx: Database,
  recorded: Event[],
): Promise<(Event & { subject: EventSubject })[]> {
  const stored = new Map<string, Map<unknown, Fields>>();
  for (const kind of new Set<string>(["user", ...recorded.map(({ event }) => events[event].object)])) {
    const ids = recorded.filter(({ event }) => events[event].object === kind).map(({ object }) => object.id);
    const people = kind === "user" ? recorded.flatMap(({ userId }) => userId ?? []) : [];
    stored.set(kind, await rowsById(tx, kind, [...ids, ...people]));
  }

  return recorded.map((entry) => {
    const { event, userId, before, after } = entry;
    const { id, orgId, name } = entry.object;
    const kind = events[event].object;
    const row = stored.get(kind)?.get(id);
    const object = withoutSecrets({ ...(after ?? before), id, orgId, name, ...row });
    const user = event === "delete-user" ? object : stored.get("user")?.get(kind === "user" ? id : userId);
    return { ...entry, subject: { user: person(user), object } };
  });
}
