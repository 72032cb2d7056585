import type { Actor } from "@/lib/access/actor";
import type { EventSubject } from "@/lib/changes/subjects";

/** What a webhook may be told of an event, whatever its format. It holds no secret. */
export interface Occurrence extends EventSubject {
  event: string;
  at: Date;
  organization: string;
  actor: Actor;
}
