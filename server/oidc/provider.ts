import Provider, { errors, type Account, type Configuration, type KoaContextWithOIDC } from "oidc-provider";
import type { Context } from "@/lib/context";
import { AUTHORIZE_PATH, DEVICE_PATH } from "@/lib/oauth/authorization-request";
import { accessClaims, identityClaims } from "@/lib/oauth/claims";
import { CODE_SECONDS, epochSeconds } from "@/lib/oauth/codes";
import { touchGrant } from "@/lib/oauth/grants";
import { SCOPES } from "@/lib/oauth/scopes";
import type { Signer } from "@/lib/signing-keys/keyring";
import { createAdapter } from "./adapter";
import { clientMetadata, trustOurRecords } from "./clients";
import { renderError } from "./error-pages";
import { exchangeOf } from "./exchange";
import { DEVICE_AUTHORIZATION_PATH, TOKEN_PATH } from "./paths";
import { grantOrStep, stepAddress, stepPolicy } from "./steps";
import { noteTokenGrant } from "./token-events";
import { addWindowModes } from "./window-modes";

const DEVICE_SECONDS = 10 * 60;

const off = { enabled: false };

const applicationOf = (koa: KoaContextWithOIDC) => exchangeOf(koa).client.application;
const accessSeconds = (koa: KoaContextWithOIDC) => applicationOf(koa).accessTokenSeconds;

function findAccount(ctx: Context, koa: KoaContextWithOIDC): Account | undefined {
  const { client, signedIn, grant } = exchangeOf(koa);
  const user = signedIn?.user ?? grant?.user;
  if (!user) return undefined;
  return {
    accountId: user.id,
    claims: (_use, scope) => identityClaims(ctx, client.application, user, scope.split(" ")),
  };
}

/** The provider makes a JWT access token only for a resource, so every token is for one: the issuer. */
function features(ctx: Context, { alg }: Signer): Configuration["features"] {
  const scope = Object.keys(SCOPES).join(" ");
  return {
    clientCredentials: { enabled: true },
    deviceFlow: { enabled: true, deviceInfo: () => ({}) },
    resourceIndicators: {
      enabled: true,
      defaultResource: () => ctx.config.url,
      useGrantedResource: () => true,
      getResourceServerInfo(_koa, resource) {
        if (resource !== ctx.config.url) throw new errors.InvalidTarget("leave the resource parameter out");
        return { scope, accessTokenFormat: "jwt", jwt: { sign: { alg } } };
      },
    },
    devInteractions: off,
    dPoP: off,
    pushedAuthorizationRequests: off,
    rpInitiatedLogout: off,
    userinfo: off,
  };
}

function accessTokenFormat(ctx: Context): Configuration["formats"] {
  return {
    customizers: {
      async jwt(koa, token, jwt) {
        const { client, grant } = exchangeOf(koa);
        const { application } = client;
        const [claims] = await Promise.all([
          accessClaims(ctx, application, grant?.user, [...token.scopes].filter(Boolean)),
          grant && touchGrant(ctx, grant.id),
        ]);
        const iat = epochSeconds(ctx.now());
        const times = { iat, nbf: iat, exp: iat + application.accessTokenSeconds };
        const issued = { iss: ctx.config.url, jti: token.jti, client_id: application.clientId, gid: grant?.id };
        jwt.payload = { ...claims, ...issued, ...times };
      },
    },
  };
}

function configuration(ctx: Context, key: Signer): Configuration {
  return {
    adapter: createAdapter(ctx, async (clientId) => clientMetadata(clientId, key.alg)),
    jwks: { keys: [key.privateJwk] },
    cookies: { keys: [ctx.vault.derive("oidc cookies")] },
    routes: {
      authorization: AUTHORIZE_PATH,
      token: TOKEN_PATH,
      device_authorization: DEVICE_AUTHORIZATION_PATH,
      code_verification: DEVICE_PATH,
    },
    responseTypes: ["code"],
    scopes: Object.keys(SCOPES),
    clientAuthMethods: ["client_secret_basic", "client_secret_post", "none"],
    allowOmittingSingleRegisteredRedirectUri: false,
    pkce: { required: (koa) => applicationOf(koa).clientType === "public" },
    features: features(ctx, key),
    formats: accessTokenFormat(ctx),
    findAccount: (koa) => findAccount(ctx, koa),
    loadExistingGrant: (koa) => grantOrStep(ctx, koa),
    interactions: { policy: stepPolicy(), url: (koa) => stepAddress(ctx, koa) },
    // A grant already ends with the portal's session.
    expiresWithSession: () => false,
    issueRefreshToken: (_koa, client) => client.grantTypeAllowed("refresh_token"),
    rotateRefreshToken: true,
    renderError,
    ttl: {
      AccessToken: accessSeconds,
      ClientCredentials: accessSeconds,
      IdToken: accessSeconds,
      RefreshToken: (koa) => applicationOf(koa).refreshTokenSeconds,
      AuthorizationCode: CODE_SECONDS,
      DeviceCode: DEVICE_SECONDS,
      // Never stored, but the provider asks.
      Interaction: 1,
      Session: 1,
    },
  };
}

/** There is no second session: the provider's is derived from the portal's for each request, and sets no cookie. */
function sharePortalSession(provider: Provider): void {
  provider.Session.get = async (koa) => {
    const session = new provider.Session();
    const { signedIn } = exchangeOf(koa);
    if (!signedIn) return session;
    const { authenticatedAt, methods } = signedIn.session;
    session.loginAccount({ accountId: signedIn.user.id, loginTs: epochSeconds(authenticatedAt), amr: methods });
    return session;
  };
  provider.use(async (koa, next) => {
    await next();
    koa.remove("set-cookie");
  });
}

/** `identityClaims` has applied the scopes already, and the provider's own filter would drop every custom claim. */
function keepAllClaims(provider: Provider): void {
  Object.assign(provider.Claims.prototype, {
    result(this: { available: object }) {
      return { ...this.available };
    },
  });
}

/** A provider that signs with one key, as a request handler. */
export function createProvider(ctx: Context, key: Signer): ReturnType<Provider["callback"]> {
  const provider = new Provider(ctx.config.url, configuration(ctx, key));
  // The forwarded headers it sees are our own.
  provider.proxy = true;
  provider.on("server_error", (_koa, err) => ctx.log.error({ err }, "An OpenID Connect request failed"));
  provider.on("grant.success", (koa) => noteTokenGrant(ctx, koa));
  trustOurRecords(provider);
  sharePortalSession(provider);
  keepAllClaims(provider);
  addWindowModes(provider);
  return provider.callback();
}
