import { inArray } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { RecordedEvent } from "@/lib/changes/change";
import { events } from "@/lib/changes/events";
import { snapshot, type Fields } from "@/lib/changes/snapshot";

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

const aboutUser = ({ event }: RecordedEvent): boolean => events[event].object === "user";

/** The object as the change left it or, if it is gone, as it was. */
function objectOf({ object, before, after }: RecordedEvent): Fields {
  const fields = (after ?? before ?? {}) as Fields;
  // What the audit log masks, a body leaves out.
  const safe = Object.entries(snapshot(undefined, fields).after ?? {}).filter(
    ([key, value]) => value !== "***" || fields[key] === "***",
  );
  return { id: object.id, name: object.name, ...Object.fromEntries(safe) };
}

/** Works out the person and the object of each event, in at most one query. */
export async function describeEvents(
  tx: Database,
  recorded: RecordedEvent[],
): Promise<Pick<Occurrence, "event" | "user" | "object">[]> {
  const ids = recorded.filter(aboutUser).map(({ object }) => object.id);
  const people =
    ids.length > 0
      ? await tx.select({ id: users.id, email: users.email }).from(users).where(inArray(users.id, ids))
      : [];
  const emails = new Map(people.map(({ id, email }) => [id, email]));

  return recorded.map((entry) => {
    const { id, name: username } = entry.object;
    const object = objectOf(entry);
    // A deleted user's address is left only in the event.
    const email = emails.get(id) ?? (typeof object.email === "string" ? object.email : null);
    return { event: entry.event, user: aboutUser(entry) ? { id, username, email } : null, object };
  });
}
