import { generateKeyPairSync, hash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { SignJWT } from "jose";

/** The one client that every upstream knows. */
export const client = { clientId: "gatehouse", clientSecret: "an-upstream-secret" };

export async function serve(listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, close: () => server.close().closeAllConnections() };
}

export function loginPage(response: ServerResponse) {
  response.setHeader("content-type", "text/html");
  response.end(`<!doctype html><title>Upstream</title><form method="post">
    <label>Upstream account <input name="account"></label>
    <button>Allow</button> <button name="deny">Deny</button></form>`);
}

export interface UpstreamOptions {
  /** When on, a request without PKCE is refused; when off, one with it is. */
  pkce?: boolean;
  clientAuth?: "basic" | "body";
  formEncoded?: boolean;
  /** The userinfo reply for the account that was typed. Text is sent as it is. */
  profile?(account: string): object | string;
  /** Makes it an OpenID provider, whose ID tokens have these claims on top of the right ones. */
  idToken?: object;
  /** Answers in place of the endpoint at a path. */
  broken?: Record<string, (response: ServerResponse) => unknown>;
}

const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });

/** A plain, strict OAuth 2.0 server. Anyone signs in by typing a name. */
export async function startUpstream(redirectUri: string, options: UpstreamOptions = {}) {
  const { pkce = true, clientAuth = "basic", formEncoded, idToken, broken = {} } = options;
  const { profile = (id) => ({ id, preferred_username: id, name: id, email: `${id}@example.net` }) } = options;
  const codes = new Map();
  const accounts = new Map();

  function authorize(query: URLSearchParams, form: URLSearchParams, response: ServerResponse) {
    const valid = query.get("client_id") === client.clientId && query.get("redirect_uri") === redirectUri;
    if (!valid || query.has("code_challenge") !== pkce) return response.writeHead(400).end("Bad request");
    if (form.size === 0) return loginPage(response);
    const code = randomUUID();
    codes.set(code, { account: form.get("account"), query });
    const answer = { state: query.get("state"), ...(form.has("deny") ? { error: "access_denied" } : { code }) };
    response.writeHead(303, { location: `${redirectUri}?${new URLSearchParams(answer)}` }).end();
  }

  async function token(form: URLSearchParams, authorization?: string) {
    const inBody = form.has("client_secret") && `${form.get("client_id")}:${form.get("client_secret")}`;
    const inHeader = authorization && atob(authorization.replace("Basic ", ""));
    const given = clientAuth === "basic" ? !inBody && inHeader : !inHeader && inBody;
    if (given !== `${client.clientId}:${client.clientSecret}`) return { error: "invalid_client" };

    const { account, query } = codes.get(form.get("code")) ?? {};
    codes.delete(form.get("code"));
    const challenge = form.get("code_verifier") && hash("sha256", form.get("code_verifier"), "base64url");
    if (!query || form.get("redirect_uri") !== redirectUri || challenge !== query.get("code_challenge")) {
      return { error: "invalid_grant" };
    }
    const tokens = { access_token: randomUUID(), token_type: "bearer" };
    accounts.set(`Bearer ${tokens.access_token}`, account);
    if (!idToken) return tokens;
    const iat = Math.floor(Date.now() / 1000);
    const claims = { iss: url, aud: client.clientId, sub: account, nonce: query.get("nonce"), iat, exp: iat + 7200 };
    const jwt = new SignJWT({ ...claims, ...idToken }).setProtectedHeader({ alg: "ES256" });
    return { ...tokens, id_token: await jwt.sign(privateKey) };
  }

  const { url, close } = await serve(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, url);
    const form = new URLSearchParams(await text(request));
    const send = (status: number, body, type = "application/json") =>
      response.writeHead(status, { "content-type": type }).end(typeof body === "string" ? body : JSON.stringify(body));

    if (broken[pathname]) return broken[pathname](response);
    if (pathname === "/authorize") return authorize(searchParams, form, response);
    if (pathname === "/token") {
      const reply = await token(form, request.headers.authorization);
      // As GitHub does, this sends its errors with a 200.
      if (formEncoded) return send(200, String(new URLSearchParams(reply)), "application/x-www-form-urlencoded");
      return send("error" in reply ? 400 : 200, reply);
    }
    if (pathname === "/userinfo") {
      const account = accounts.get(request.headers.authorization);
      if (!account) return send(401, { message: "Bad token" });
      return send(200, idToken ? { sub: account, ...(profile(account) as object) } : profile(account));
    }
    if (pathname !== "/.well-known/openid-configuration") return send(404, {});
    send(200, {
      issuer: url,
      authorization_endpoint: `${url}/authorize`,
      token_endpoint: `${url}/token`,
      userinfo_endpoint: `${url}/userinfo`,
      id_token_signing_alg_values_supported: ["ES256"],
    });
  });
  return { url, close };
}
