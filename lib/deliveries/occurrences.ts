import { inArray } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { RecordedEvent } from "@/lib/changes/change";
import { events } from "@/lib/changes/events";
import { withoutSecrets, type Fields } from "@/lib/changes/snapshot";

/** What a webhook may be told of an event, whatever its format. It holds no secret. */
export interface Occurrence {
  event: string;
  at: Date;
  organization: string;
  actor: Actor;
  /** The person concerned, when the event is about one. */
  user: { id: string; username: string; email: string | null } | null;
  object: Fields;
}

/** A failed sign-in under an unknown name is about a user with no id, and so about nobody. */
function personId({ event, object, userId }: RecordedEvent): string | undefined {
  return userId ?? (events[event].object === "user" && object.id ? object.id : undefined);
}

/** The object as the change left it or, if it is gone, as it was. */
function objectOf({ object, before, after }: RecordedEvent): Fields {
  const { orgId: _, ...fields } = withoutSecrets(after ?? before ?? {});
  return { id: object.id, name: object.name, ...fields };
}

/** Works out the person and the object of each event, in at most one query. */
export async function describeEvents(
  tx: Database,
  recorded: RecordedEvent[],
): Promise<Pick<Occurrence, "event" | "user" | "object">[]> {
  const ids = recorded.flatMap((entry) => personId(entry) ?? []);
  const columns = { id: users.id, username: users.name, email: users.email };
  const found = ids.length > 0 ? await tx.select(columns).from(users).where(inArray(users.id, ids)) : [];
  const people = new Map(found.map((person) => [person.id, person]));

  return recorded.map((entry) => {
    const [id, object] = [personId(entry), objectOf(entry)];
    // A deleted user is left only in the event.
    const email = typeof object.email === "string" ? object.email : null;
    const deleted = id === entry.object.id ? { id, username: entry.object.name, email } : null;
    return { event: entry.event, user: (id && people.get(id)) || deleted, object };
  });
}
