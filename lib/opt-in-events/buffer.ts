import { and, arrayOverlaps } from "drizzle-orm";
import type { Logger } from "pino";
import type { Database } from "@/db/connect";
import { webhooks } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { EventDetails } from "@/lib/changes/change";
import { eventNames, isOptIn, type OptInEvent } from "@/lib/changes/events";

/** Says that some organization's webhooks have changed. */
export const SUBSCRIPTIONS_CHANNEL = "gatehouse_subscriptions";

export const MOST_EVENTS = 10_000;
const MOST_CHARACTERS = 16_000_000;
const DEEPEST = 20;

export interface Noted {
  actor: Actor;
  event: OptInEvent;
  details: EventDetails;
}

/** Events too frequent for a transaction each. They wait here, in this node's memory, for the service to write them. */
export interface OptInEvents {
  /** Ask before building an event. It makes no query and no promise. */
  wanted(event: OptInEvent, orgId: string): boolean;
  /** Drops the event when the buffer is full. */
  note(actor: Actor, event: OptInEvent, details: EventDetails): void;
  /** Empties the buffer, and says how many events found no room since the last time. */
  take(): { noted: Noted[]; dropped: number };
  /** Reads again which events are wanted. When that fails, what was known stays. */
  refresh(): Promise<void>;
}

/** A request holds whatever its caller sent, and one value that PostgreSQL refuses would cost its neighbours too. */
function storable(value: unknown, depth = 0): unknown {
  if (typeof value === "string") return value.replace(/\0|\p{Surrogate}/gu, "\uFFFD");
  if (value === null || typeof value !== "object") return value;
  if (depth === DEEPEST) return "…";
  if (Array.isArray(value)) return value.map((item) => storable(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, held]) => [storable(key), storable(held, depth + 1)]));
}

async function readSubscriptions(db: Database): Promise<Map<string, Set<string>>> {
  const rows = await db
    .select({ orgId: webhooks.orgId, events: webhooks.events })
    .from(webhooks)
    .where(and(webhooks.enabled.getSQL(), arrayOverlaps(webhooks.events, eventNames.filter(isOptIn))));
  const byOrg = new Map<string, Set<string>>();
  for (const { orgId, events } of rows) byOrg.set(orgId, new Set([...(byOrg.get(orgId) ?? []), ...events]));
  return byOrg;
}

export function createOptInEvents(db: Database, log: Logger): OptInEvents {
  let subscriptions = new Map<string, Set<string>>();
  let refreshing = Promise.resolve();
  let noted: Noted[] = [];
  let characters = 0;
  let dropped = 0;

  return {
    wanted: (event, orgId) => subscriptions.get(orgId)?.has(event) === true,
    note(actor, event, given) {
      if (noted.length >= MOST_EVENTS || characters >= MOST_CHARACTERS) {
        dropped++;
        return;
      }
      const details = storable(given) as EventDetails;
      characters += JSON.stringify(details).length;
      noted.push({ actor, event, details });
    },
    take() {
      const taken = { noted, dropped };
      [noted, characters, dropped] = [[], 0, 0];
      return taken;
    },
    refresh() {
      // In turn, so that an older answer never replaces a newer one.
      refreshing = refreshing
        .then(async () => void (subscriptions = await readSubscriptions(db)))
        .catch((err: unknown) => log.warn({ err }, "The subscriptions to opt-in events could not be read"));
      return refreshing;
    },
  };
}
