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

/** Casdoor names whoever acted, but for `set-password` and before a sign-in, where it names the person concerned. */
function recordedUser({ event, actor, user }: Occurrence): string {
  if (user && (event === "set-password" || actor.kind === "anonymous")) return user.username;
  return actor.kind === "user" ? actor.name.slice(actor.name.indexOf("/") + 1) : actor.name;
}

/** The body of a webhook whose `payloadFormat` is `record`. */
export function presentWebhookRecord(deliveryId: string, occurrence: Occurrence): object {
  const parts = { ...occurrence, name: deliveryId, ip: occurrence.actor.ip, user: recordedUser(occurrence) };
  return { ...presentRecord(parts), extendedUser: null };
}
