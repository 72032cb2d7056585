import type { Occurrence } from "@/lib/deliveries/occurrences";
import { timeText } from "./shapes";

export interface RecordParts {
  /** A webhook's record has none, and says 0. */
  id?: number;
  name: string;
  at: Date;
  organization: string;
  ip: string | null;
  user: string;
  event: string;
  object: object;
}

/** Casdoor's audit record, which tells of an API call. Ours tell of events, so the call is the one that would cause it. */
export function presentRecord({ id = 0, name, at, organization, ip, user, event, object }: RecordParts): object {
  const failed = event === "login-failed";
  return {
    id,
    owner: organization,
    name,
    createdTime: timeText(at),
    organization,
    clientIp: ip ?? "",
    user,
    method: "POST",
    requestUri: `/api/${failed ? "login" : event}`,
    action: event,
    language: "en",
    object: JSON.stringify(object),
    // Not JSON, in Casdoor either.
    response: failed ? '{status:"error", msg:"The sign-in failed."}' : '{status:"ok", msg:""}',
    statusCode: 200,
    detail: "",
    isTriggered: false,
  };
}

/** A name without the `organization/` before it. */
export const bare = (name: string): string => name.slice(name.indexOf("/") + 1);

/** Casdoor names whoever acted, but for `set-password` and before a sign-in, where it names the person concerned. */
export function recordedUser(event: string, actor: { kind: string; name: string }, concerned?: string): string {
  if (concerned && (event === "set-password" || actor.kind === "anonymous")) return concerned;
  return actor.kind === "user" ? bare(actor.name) : actor.name;
}

/** The body of a webhook whose `payloadFormat` is `record`. */
export function presentWebhookRecord(deliveryId: string, occurrence: Occurrence): object {
  const { event, actor, user } = occurrence;
  const parts = { ...occurrence, name: deliveryId, ip: actor.ip, user: recordedUser(event, actor, user?.username) };
  return { ...presentRecord(parts), extendedUser: null };
}
