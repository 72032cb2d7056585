import { once } from "node:events";
import { createServer } from "node:http";
import * as client from "openid-client";
import { openInstance } from "./instance";

export const CALLBACK = "https://shop.example/callback";

/** An instance that listens on a real port, with the organization `acme`. Share it in a file, and close it. */
export async function openOidc(env = {}) {
  // The port comes first, because it is part of the issuer.
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const instance = await openInstance({ GATEHOUSE_URL: url, ...env });
  await instance.api.ready();
  server.on("request", instance.api.routing);
  const org = await instance.addOrg("acme");
  let made = 0;

  /** An application, with `config` for openid-client. */
  async function addClient(fields = {}, owner = org) {
    const app = await instance.addApp(owner, `shop-${++made}`, { redirectUris: [CALLBACK], ...fields });
    const auth = app.clientType === "public" ? client.None() : client.ClientSecretBasic(app.clientSecret);
    const execute = [client.allowInsecureRequests, client.enableNonRepudiationChecks];
    return { ...app, config: await client.discovery(new URL(url), app.clientId, undefined, auth, { execute }) };
  }

  /** Opens one of our addresses as `user`'s browser would, and stops at the first redirect. */
  async function visit(user, address) {
    const response = await fetch(new URL(address, url), { headers: user?.headers, redirect: "manual" });
    const target = response.headers.get("location");
    return { response, location: target ? new URL(target, url) : undefined };
  }

  /** Starts an authorization with PKCE. `checks` is what openid-client needs to finish it. */
  async function authorize(app, user, params = {}) {
    const verifier = client.randomPKCECodeVerifier();
    const request = {
      redirect_uri: CALLBACK,
      scope: "openid profile email",
      state: client.randomState(),
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      ...params,
    };
    const given = Object.entries(request).filter(([, value]) => value !== undefined);
    const checks = { pkceCodeVerifier: verifier, expectedState: request.state, expectedNonce: request.nonce };
    return { checks, ...(await visit(user, client.buildAuthorizationUrl(app.config, new URLSearchParams(given)))) };
  }

  return {
    ...instance,
    url,
    org,
    addClient,
    visit,
    authorize,
    /** A signed-in user of `acme`. */
    addPerson: (fields = {}) => instance.addUser(org, `person-${++made}`, fields),
    /** The tokens that `app` gets for a signed-in `user`. */
    async signIn(app, user, params = {}) {
      const { location, checks } = await authorize(app, user, params);
      return client.authorizationCodeGrant(app.config, location, checks);
    },
    async close() {
      server.close().closeAllConnections();
      await instance.close();
    },
  };
}
