import { z } from "zod";
import { verifyAccessToken } from "@/lib/oauth/access-tokens";
import { userinfoClaims } from "@/lib/oauth/claims";
import { bearerToken } from "./callers";
import { OAuthError, standardRoute } from "./oauth-errors";
import type { Routes } from "./types";

const form = z.object({ access_token: z.string() });

function invalidToken(description: string): OAuthError {
  const challenge = `Bearer error="invalid_token", error_description="${description}"`;
  return new OAuthError(401, "invalid_token", description, challenge);
}

/** It does not ask for the scope `openid`, which Casdoor's SDKs never send. */
export const userinfoRoutes: Routes = (api, ctx) => {
  api.route({
    ...standardRoute,
    method: ["GET", "POST"],
    url: "/api/userinfo",
    async handler({ headers, body }) {
      const jwt = bearerToken(headers.authorization) ?? form.safeParse(body).data?.access_token;
      if (!jwt) throw new OAuthError(401, "invalid_request", "Send an access token as a Bearer token.", "Bearer");
      const token = await verifyAccessToken(ctx, jwt);
      if (!token) throw invalidToken("This is not an access token, or it has ended.");
      const { application, grant, scopes } = token;
      if (!grant) throw invalidToken("This token stands for an application, not a user.");
      const claims = await userinfoClaims(ctx, application, grant.user, scopes);
      return { ...claims, iss: ctx.config.url, aud: application.clientId };
    },
  });
};
