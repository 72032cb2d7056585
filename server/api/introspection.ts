import { unescape } from "node:querystring";
import { z } from "zod";
import { knowsSecret, type Client } from "@/lib/applications/clients";
import type { Context } from "@/lib/context";
import { introspectToken, revokeToken } from "@/lib/oauth/introspection";
import { basicCredentials } from "./callers";
import { OAuthError, standardRoute } from "./oauth-errors";
import type { Routes } from "./types";

const body = z.object({
  token: z.string("Send the token.").min(1, "Send the token."),
  client_id: z.string().optional(),
  client_secret: z.string().optional(),
});

type Body = z.infer<typeof body>;

const formDecode = (text: string): string => unescape(text.replaceAll("+", " "));

/** RFC 6749 has both halves of `Basic` form-encoded, and many clients send them as they are. */
function credentialsOf(header: string | undefined, { client_id = "", client_secret = "" }: Body): [string, string][] {
  if (!header) return [[client_id, client_secret]];
  return [...basicCredentials(header)].flatMap(([id, secret]): [string, string][] => [
    [formDecode(id), formDecode(secret)],
    [id, secret],
  ]);
}

async function authenticate(ctx: Context, header: string | undefined, form: Body): Promise<Client["application"]> {
  for (const [clientId, secret] of credentialsOf(header, form)) {
    const client = clientId.includes("\0") ? undefined : await ctx.clients.find(clientId);
    if (!client) continue;
    if (client.application.clientType === "public" ? !secret : knowsSecret(client, secret)) return client.application;
  }
  throw new OAuthError(401, "invalid_client", "The client id or secret is wrong.", header && 'Basic realm="Gatehouse"');
}

export const introspectionRoutes: Routes = (api, ctx) => {
  const options = { ...standardRoute, schema: { body } };

  api.post("/api/login/oauth/introspect", options, async ({ headers, body }) => {
    return introspectToken(ctx, await authenticate(ctx, headers.authorization, body), body.token);
  });

  api.post("/api/login/oauth/revoke", options, async ({ headers, body, ip }, reply) => {
    await revokeToken(ctx, await authenticate(ctx, headers.authorization, body), body.token, ip);
    return reply.send();
  });
};
