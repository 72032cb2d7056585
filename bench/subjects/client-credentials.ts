import { generateKeyPairSync, randomUUID, type KeyObject } from "node:crypto";
import { jwtVerify } from "jose";
import { addApplication, startGatehouse } from "../harness/gatehouse";
import { repliesPerSecond, type Call } from "../harness/http-load";
import { takeTurns } from "../harness/measure";
import { startServer, type LocalServer } from "../harness/process";
import type { Comparison } from "../harness/report";

const LOAD = { seconds: 1, connections: 32 };

/** One grant for each connection, once it is seen to give a token that `key` verifies. */
async function grants({ port }: LocalServer, path: string, authorization: string, key: KeyObject): Promise<Call[]> {
  const headers = { authorization, "content-type": "application/x-www-form-urlencoded" };
  const body = "grant_type=client_credentials";
  const response = await fetch(`http://127.0.0.1:${port}${path}`, { method: "POST", headers, body });
  if (!response.ok) throw new Error(`${path} gave no token: ${await response.text()}`);
  await jwtVerify(((await response.json()) as { access_token: string }).access_token, key);
  const call: Call = { path, headers, body, accepts: (reply) => reply.includes('"access_token":"ey') };
  return Array.from({ length: LOAD.connections }, () => call);
}

export default async function* clientCredentials(): AsyncGenerator<Comparison> {
  const pair = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const privateKey = pair.privateKey.export({ type: "pkcs8", format: "pem" }).toString();
  const env = { PRIVATE_KEY: privateKey, CLIENT_ID: randomUUID(), CLIENT_SECRET: randomUUID() };
  const bare = await startServer(["bench/dist/oidc-provider-server.js"], env);
  const gatehouse = await startGatehouse();
  try {
    await gatehouse.post("/api/add-organization", { owner: "admin", name: "acme" });
    await gatehouse.post("/api/add-cert", { owner: "acme", name: "bench", privateKey });
    const basic = await addApplication(gatehouse, "acme", { cert: "bench", grantTypes: ["client_credentials"] });

    const own = await grants(gatehouse, "/api/login/oauth/access_token", basic, pair.publicKey);
    const theirs = await grants(
      bare,
      "/token",
      `Basic ${btoa(`${env.CLIENT_ID}:${env.CLIENT_SECRET}`)}`,
      pair.publicKey,
    );
    const sides = [() => repliesPerSecond(gatehouse, own, LOAD), () => repliesPerSecond(bare, theirs, LOAD)] as const;

    await takeTurns(2, ...sides);
    const [ours, value] = await takeTurns(5, ...sides);
    const measure = "Client-credentials grant, RS256";
    yield { measure, unit: "per second", ours, peer: { name: "bare oidc-provider", value }, bar: { better: 0.7 } };
  } finally {
    await Promise.all([gatehouse.stop(), bare.stop()]);
  }
}
