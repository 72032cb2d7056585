import { createLocalJWKSet, jwtVerify } from "jose";
import * as openid from "openid-client";
import { TOTP } from "otpauth";
import { rbac } from "../bench/harness/shapes";
import { createVault } from "../lib/vault";
import { createTestDatabase } from "../test/database";
import { client, serve, startUpstream } from "../test/upstream";
import { test as base, expect, type Instance } from "./support";
import { startBalancer } from "./support/balancer";
import { launchInstance } from "./support/instance";
import { createAccount, signIn } from "./support/portal";
import { freePort } from "./support/process";
import { query, signInToNewOrganization } from "./support/seed";

const password = "marble-otter-52-lantern";
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

const test = base.extend<object, { cluster: { url: string; nodes: Instance[] } }>({
  /** Two web nodes, started together on an empty database, behind one address. No worker runs unless a test adds it. */
  cluster: [
    async ({ mailbox }, use) => {
      const [database, port] = [await createTestDatabase(), await freePort()];
      const url = `http://localhost:${port}`;
      const env = { DATABASE_URL: database.url, GATEHOUSE_URL: url, GATEHOUSE_ROLE: "web" };
      const nodes = await Promise.all([1, 2].map(() => launchInstance(mailbox, { env })));
      const ports = nodes.map((node) => node.env.PORT);
      const balancer = await startBalancer(port, ports);
      try {
        await Promise.all(nodes.map((node) => node.ready()));
        await use({ url, nodes });
      } finally {
        balancer.close();
        await Promise.all(nodes.map((node) => node.dispose()));
        await database.drop();
      }
    },
    { scope: "worker", timeout: 120_000 },
  ],
  instance: [({ cluster }, use) => use({ ...cluster.nodes[0], url: cluster.url }), { scope: "worker" }],
});

/** A client of the built-in organization, with a site for the browser to come back to. */
async function addShop(instance: Instance) {
  const site = await serve((_, response) => response.end("Shop"));
  await query(
    instance,
    `insert into applications (org_id, name, client_id, client_type, redirect_uris, grant_types, ask_consent)
     select id, 'shop', 'shop', 'public', $1, $2, true from organizations where name = 'built-in'`,
    [[`${site.url}/back`], ["authorization_code", "refresh_token"]],
  );
  const execute = [openid.allowInsecureRequests, openid.enableNonRepudiationChecks];
  const config = await openid.discovery(new URL(instance.url), "shop", undefined, openid.None(), { execute });
  return { site, config };
}

test("sign-up, two-step sign-in and an OIDC flow change node at every step", async ({ page, instance }) => {
  const kim = { name: "Kim", email: "kim@example.com", password };
  await page.goto("/signup");
  await createAccount(page, kim);
  await expect(page).toHaveURL("/account");
  await query(instance, "update users set email_verified = true where email = $1", [kim.email]);
  await page.reload();
  await press(page, "Set up an authenticator app");
  await press(page, "Show QR code");
  const key = await page.getByRole("group", { name: "Key" }).locator("code").innerText();
  const authenticator = new TOTP({ secret: key.replaceAll(" ", "") });
  await page.getByLabel("Code from the app", { exact: true }).fill(authenticator.generate());
  await press(page, "Turn on");
  await press(page, "Done");
  await page.context().clearCookies();

  const { site, config } = await addShop(instance);
  try {
    const pkceCodeVerifier = openid.randomPKCECodeVerifier();
    const link = openid.buildAuthorizationUrl(config, {
      redirect_uri: `${site.url}/back`,
      scope: "openid email offline_access",
      code_challenge: await openid.calculatePKCECodeChallenge(pkceCodeVerifier),
      code_challenge_method: "S256",
    });
    await page.goto(link.href);
    await signIn(page, kim);
    const nextCode = authenticator.generate({ timestamp: Date.now() + 30_000 });
    await page.getByLabel("Code from the app", { exact: true }).fill(nextCode);
    await press(page, "Continue");
    await press(page, "Allow");
    await page.waitForURL((url) => url.origin === site.url);

    const exchange = () => openid.authorizationCodeGrant(config, new URL(page.url()), { pkceCodeVerifier });
    const first = await exchange();
    const { access_token: token } = await openid.refreshTokenGrant(config, first.refresh_token);
    const userinfo = () => openid.fetchUserInfo(config, token, first.claims().sub);
    expect([await userinfo(), await userinfo()]).toMatchObject([{ email: kim.email }, { email: kim.email }]);

    // A code used twice ends its grant, on both nodes.
    await expect(exchange()).rejects.toMatchObject({ error: "invalid_grant" });
    await expect(userinfo()).rejects.toMatchObject({ status: 401 });
    await expect(userinfo()).rejects.toMatchObject({ status: 401 });
  } finally {
    site.close();
  }
});

test("SSO begun on one node is finished by the other", async ({ page, instance }) => {
  const upstream = await startUpstream(`${instance.url}/callback`);
  try {
    const secret = await (await createVault(instance.env.GATEHOUSE_SECRET)).seal(client.clientSecret);
    await query(
      instance,
      `with provider as (
         insert into providers (org_id, name, display_name, type, pkce, client_id, sealed_secret, authorization_url, token_url, userinfo_url)
         select id, 'acme', 'Acme ID', 'oauth', true, $1, $2, $3 || '/authorize', $3 || '/token', $3 || '/userinfo'
         from organizations where name = 'built-in' returning id)
       insert into application_providers (application_id, provider_id)
       select a.id, provider.id from applications a, provider where a.name = 'app-built-in'`,
      [client.clientId, secret, upstream.url],
    );
    await page.goto("/");
    await press(page, "Continue with Acme ID");
    await page.getByLabel("Upstream account").fill("ines");
    await press(page, "Allow");
    await expect(page).toHaveURL("/account");
    await expect(page.getByRole("main")).toContainText("ines@example.");
  } finally {
    upstream.close();
  }
});

test("wrong passwords are counted across nodes", async ({ request }) => {
  const replies = [];
  for (let n = 0; n < 12; n++) {
    replies.push(await request.post("/api/login", { data: { email: "nobody@example.com", password } }));
  }
  expect(new Set(replies.map((reply) => reply.headers()["x-node"])).size).toBe(2);
  expect(replies.map((reply) => reply.status())).toEqual([...Array(10).fill(200), 429, 429]);
});

test("a key rotated on one node signs on both, and both publish old and new", async ({ page, instance, cluster }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "owner");
  const [owner, credentials] = [org.name, { clientId: "billing", clientSecret: "a-secret-for-the-billing-service" }];
  await post("add-cert", { owner, name: "cert-billing", cryptoAlgorithm: "ES256" });
  const settings = { organization: owner, cert: "cert-billing", grantTypes: ["client_credentials"] };
  await post("add-application", { owner: "admin", name: "billing", ...settings, ...credentials });
  const form = { grant_type: "client_credentials", client_id: "billing", client_secret: credentials.clientSecret };
  const { token_endpoint, jwks_uri } = await (await page.request.get("/.well-known/openid-configuration")).json();
  const onEachNode = (call) =>
    Promise.all(cluster.nodes.map((node) => call((url) => node.url + new URL(url).pathname)));
  const issue = () =>
    onEachNode(async (at) => (await (await page.request.post(at(token_endpoint), { form })).json()).access_token);
  /** The key ids of the tokens, once every node's key set has verified each. */
  async function verified(tokens) {
    const sets = await onEachNode(async (at) => createLocalJWKSet(await (await page.request.get(at(jwks_uri))).json()));
    const results = await Promise.all(sets.flatMap((set) => tokens.map((token) => jwtVerify(token, set))));
    return [...new Set(results.map(({ protectedHeader }) => protectedHeader.kid))];
  }
  const before = await issue();
  const [oldKid] = await verified(before);

  const [key] = await query(instance, "select id from signing_keys where name = 'cert-billing'");
  await page.goto(`/admin/keys/${key.id}`);
  await press(page, "Rotate");
  await page.getByRole("dialog").getByLabel("Start signing").selectOption("0");
  await press(page, "Rotate key");
  await expect(page.getByRole("heading", { name: "Previous certificates" })).toBeVisible();

  await expect.poll(async () => verified(await issue())).toEqual([expect.not.stringContaining(oldKid)]);
  expect(await verified(before)).toEqual([oldKid]);
});

test("web nodes leave a job to a worker, which serves no visitors", async ({ page, instance, startInstance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "owner");
  const [owner, name] = [org.name, "orders"];
  await post("add-model", { owner, name, modelText: rbac.model });
  await post("add-adapter", { owner, name });
  await post("add-enforcer", { owner, name, model: `${owner}/${name}`, adapter: `${owner}/${name}` });
  const [ruleSet] = await query(instance, "select id from rule_sets where org_id = $1", [org.id]);
  await page.goto(`/admin/rule-sets/${ruleSet.id}`);
  const dialog = page.getByRole("dialog");
  await press(page, "Import");
  const file = { name: "policy.csv", mimeType: "text/csv", buffer: Buffer.from("g, ines, staff\ng, omar, staff\n") };
  await dialog.getByLabel("File", { exact: true }).setInputFiles(file);
  await press(page, "Preview");
  await expect(dialog.getByRole("progressbar")).toBeVisible();
  expect(await query(instance, "select from job_workers")).toEqual([]);

  const { DATABASE_URL, GATEHOUSE_URL } = instance.env;
  const worker = await startInstance({ env: { DATABASE_URL, GATEHOUSE_URL, GATEHOUSE_ROLE: "worker" } });
  await expect(dialog).toContainText("would add 2 rules");
  await press(page, "Import rules");
  await expect(dialog).toContainText("Added 2 rules");

  expect((await page.request.get(`${worker.url}/api/health`)).status()).toBe(200);
  for (const path of ["/", "/api/get-account", "/.well-known/openid-configuration"]) {
    const reply = await page.request.get(worker.url + path);
    expect([reply.status(), await reply.json()]).toMatchObject([503, { code: "server.worker_only" }]);
  }
});
