import type { Webhook } from "@/db/schema";
import { presentWebhookRecord } from "@/lib/casdoor/records";
import type { Fields } from "@/lib/changes/snapshot";
import type { Occurrence } from "./occurrences";

function narrow(object: Fields, objectFields: string[]): Fields {
  if (objectFields.length === 0 || objectFields.includes("All")) return object;
  return Object.fromEntries(Object.entries(object).filter(([key]) => objectFields.includes(key)));
}

/** The text that one webhook is sent for an event. `id` is the delivery's. */
export function bodyOf(
  id: string,
  { objectFields, payloadFormat }: Pick<Webhook, "objectFields" | "payloadFormat">,
  occurrence: Occurrence,
): string {
  const { event, at, organization, user, actor } = occurrence;
  const { orgId: _, ...object } = occurrence.object;
  if (payloadFormat === "record") {
    const owned = narrow({ owner: organization, ...object }, objectFields);
    return JSON.stringify(presentWebhookRecord(id, { ...occurrence, object: owned }));
  }
  return JSON.stringify({
    id,
    event,
    timestamp: Math.floor(at.getTime() / 1000),
    organization,
    user,
    actor: { kind: actor.kind, id: "id" in actor ? actor.id : null, name: actor.name },
    object: narrow(object, objectFields),
  });
}
