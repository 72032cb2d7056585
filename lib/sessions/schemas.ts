import { z } from "zod";
import { id } from "@/lib/schemas";

/** A session, as its owner would recognize it. */
export interface Device {
  id: string;
  /** Such as "Firefox on Windows". */
  name: string;
  handheld: boolean;
  ip: string | null;
  createdAt: Date;
  lastSeenAt: Date;
  /** It is the one that is asking. */
  current: boolean;
}

/** An application that holds a user's tokens, or their consent. */
export interface ConnectedApplication {
  id: string;
  name: string;
  scopes: string[];
  /** Null when only the consent is left. */
  lastUsedAt: Date | null;
}

export const otherDevicesForm = z.object({ userId: id });
export const deviceForm = z.object({ userId: id, sessionId: id });
export const connectionForm = z.object({ userId: id, applicationId: id });

const parameter = z.string().max(4000).optional();

/** Where an application wants someone to go once they are signed out. */
export const logoutReturn = z.object({
  client_id: parameter.refine((text) => !text?.includes("\0"), "Remove control characters."),
  post_logout_redirect_uri: parameter,
  state: parameter,
});
export type LogoutReturn = z.infer<typeof logoutReturn>;

export const logoutRequest = logoutReturn.extend({ id_token_hint: z.string().optional() });
