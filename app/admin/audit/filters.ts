import type { Filter } from "@/components/ui/list-controls";
import type { AuditEntry } from "@/lib/audit/read-audit";
import type { AuditQuery } from "@/lib/audit/schemas";
import { events } from "@/lib/changes/events";

const choices = (names: string[]) => [...new Set(names)].toSorted().map((name) => ({ value: name, label: name }));
const eventChoices = choices(Object.keys(events));
const kindChoices = choices(Object.values(events).map(({ object }) => object));

const utc = (instant: string) => `${new Date(instant).toISOString().slice(0, 16).replace("T", " ")} UTC`;

/** Taken from the events, because the person may have been deleted since. */
export function personName(id: string, [entry]: AuditEntry[]): string {
  if (!entry) return "One person";
  return entry.actorId === id ? entry.who : entry.what;
}

/** Two drop-downs, and one more for each other filter that is set, to show it and to clear it. */
export function auditFilters({ event, kind, person, object, from, to }: AuditQuery, rows: AuditEntry[]): Filter[] {
  const set = (name: string, label: string, value: string, shown: string, all: string): Filter[] => [
    { name, label, value, all, options: [{ value, label: shown }] },
  ];
  return [
    { name: "event", label: "Event", all: "All events", value: event, options: eventChoices },
    { name: "kind", label: "Kind of object", all: "All objects", value: kind, options: kindChoices },
    ...(person ? set("person", "Person", person, personName(person, rows), "Anyone") : []),
    ...(object ? set("object", "Object", object, `About ${rows[0]?.what ?? "one object"}`, "About anything") : []),
    ...(from ? set("from", "From", from, `From ${utc(from)}`, "From the start") : []),
    ...(to ? set("to", "Before", to, `Before ${utc(to)}`, "Until now") : []),
  ];
}
