import type { RecordedEvent } from "@/lib/changes/change";
import { events } from "@/lib/changes/events";

/** What a revision's author did. An operation records its own event last, after those about its side effects. */
export function summarize(recorded: RecordedEvent[]): string {
  const last = recorded.at(-1);
  if (!last) return "";
  const { event, object, after = {} } = last;
  if (event === "rollback-policy") return `restored revision ${String(Reflect.get(after, "revision"))}`;
  const others = new Set(recorded.filter((other) => other.event === event).map((other) => other.object.id)).size - 1;
  return `${phraseOf(last)} ${object.name}${others > 0 ? ` and ${others.toLocaleString("en")} more` : ""}`;
}

/** History keeps no facts about accounts, so here the summary is all that tells what changed. */
function phraseOf({ event, before = {}, after = {} }: RecordedEvent): string {
  if (event !== "update-user") return events[event].phrase;
  if ("addedGroups" in after || "removedGroups" in after) return "changed the groups of";
  if ("disabled" in before && "disabled" in after && before.disabled !== after.disabled) {
    return after.disabled ? "disabled the user" : "enabled the user";
  }
  if ("name" in before && "name" in after && before.name !== after.name) {
    return `renamed the user ${String(before.name)} to`;
  }
  return events[event].phrase;
}
