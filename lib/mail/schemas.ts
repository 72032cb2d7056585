import { z } from "zod";
import { displayName, email, id, line, name, version } from "@/lib/schemas";

const port = "Enter a port from 1 to 65535.";

export const newMailServer = z.object({
  orgId: id,
  name: name.optional(),
  displayName: displayName.optional(),
  host: line(253).regex(
    /^([\w.-]+|[\da-f:]*::?[\da-f]*:[\da-f]+)$/i,
    "Enter a host like smtp.example.com, with no port.",
  ),
  port: z.coerce.number(port).int(port).min(1, port).max(65_535, port),
  security: z.enum(["starttls", "tls", "none"]).optional(),
  username: line(254).optional(),
  /** Left empty, the stored one stays. */
  password: z.string().max(2000).optional(),
  fromAddress: email,
  fromName: displayName.optional(),
});

export const mailServerPatch = newMailServer.omit({ orgId: true }).partial().extend({ version });

export const mailServerForm = newMailServer.extend({ version });

export const testMailForm = z.object({ orgId: id, to: email });

export type NewMailServer = z.infer<typeof newMailServer>;
export type MailServerPatch = z.infer<typeof mailServerPatch>;
