import { z } from "zod";

export const forwardQuery = z.object({
  application: z
    .string("Name the application, as org/name.")
    .max(201)
    .regex(/^[^/\p{Cc}]+\/[^/\p{Cc}]+$/u, "Write the application as org/name."),
  interactive: z
    .enum(["true", "false"])
    .optional()
    .describe("With true, a browser is sent to sign in, and the callback is answered."),
});

const header = z.string("The proxy must set this header.");

const percentEncode = (byte: string): string => `%${byte.charCodeAt(0).toString(16)}`;

export const forwardedHeaders = z.looseObject({
  "x-forwarded-method": header.regex(/^[a-z_-]{1,32}$/i, "Send one HTTP method.").toUpperCase(),
  // Node reads a header's bytes as Latin-1, and some clients send UTF-8 unescaped.
  "x-forwarded-uri": header.overwrite((uri) => uri.replace(/[\x80-\xff]/g, percentEncode)),
  "x-forwarded-host": header.refine(
    (host) => /^[\w.:[\]-]+$/.test(host) && URL.canParse(`http://${host}`),
    "Send one host, with its port if it has one.",
  ),
  // Traefik reports a WebSocket's handshake as ws or wss.
  "x-forwarded-proto": header
    .regex(/^(http|ws)s?$/, "Send http or https.")
    .overwrite((proto) => proto.replace("ws", "http")),
});
