import { z } from "zod";
import type { Profile } from "@/lib/providers/claims";
import { parseReply } from "./transport";

/** Only `id` is stable. `groups` holds Casdoor's ids: "organization/group". */
export type RemotePerson = Profile;

const optional = z.string().catch("");

const claims = z.object({
  sub: z.string().min(1).max(200),
  name: optional,
  preferred_username: optional,
  displayName: optional,
  email: optional,
  email_verified: z.boolean().catch(false),
  phone: optional,
  phone_number: optional,
  avatar: optional,
  picture: optional,
  groups: z.array(z.string()).catch([]),
});

/** `name` is the username, except in the format JWT-Standard, which has `preferred_username` for that. */
export function personOf(payload: unknown): RemotePerson {
  const token = parseReply(claims, payload);
  return {
    id: token.sub,
    username: token.preferred_username || token.name,
    displayName: token.displayName || (token.preferred_username && token.name),
    email: token.email,
    emailVerified: token.email !== "" && token.email_verified,
    phone: token.phone || token.phone_number,
    avatar: token.avatar || token.picture,
    groups: token.groups,
  };
}
