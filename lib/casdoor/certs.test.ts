import { generateKeyPairSync, X509Certificate } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { keyPairs } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { deleteOrganization } from "@/lib/organizations/write-organizations";
import { createKey, makeDefaultKey } from "@/lib/signing-keys/write-keys";
import { openInstance, type Instance } from "@/test/instance";

let instance: Instance;
let acme, owner, admin;
beforeAll(async () => {
  instance = await openInstance();
  acme = await instance.addOrg("acme");
  owner = await instance.addUser(instance.builtIn, "olga", { roles: ["owner"] });
  admin = await instance.addApp(acme, "manager", { apiAccess: "manage" });
});
afterAll(() => instance.close());

const pemOf = ({ privateKey }, type = "pkcs8") => privateKey.export({ type, format: "pem" });
const ecKey = (namedCurve = "P-256") => pemOf(generateKeyPairSync("ec", { namedCurve }));
const add = (who, name, fields = {}) => instance.call(who, "/api/add-cert", { owner: "acme", name, ...fields });
const get = async (name) => (await instance.call(admin, `/api/get-cert?id=acme/${name}`)).data;
const remove = (name) => instance.call(admin, "/api/delete-cert", { owner: "acme", name });

test.for([
  ["RS256", 2048, { modulusLength: 2048 }],
  ["RS256", 4096, { modulusLength: 4096 }],
  ["ES256", 256, { namedCurve: "prime256v1" }],
])("add-cert generates a self-signed %s certificate of %i bits", async ([cryptoAlgorithm, bitSize, details]) => {
  const fields = { cryptoAlgorithm, bitSize, expireInYears: 5 };
  await add(admin, `"clé" ${bitSize}`, { ...fields, certificate: "", privateKey: "" });
  const cert = await get(encodeURIComponent(`"clé" ${bitSize}`));
  expect(cert).toMatchObject({ ...fields, scope: "JWT", type: "x509", privateKey: "***" });
  const certificate = new X509Certificate(cert.certificate);
  expect(certificate.publicKey.asymmetricKeyDetails).toMatchObject(details);
  expect(certificate.verify(certificate.publicKey)).toBe(true);
});

test("only an owner supplies a private key, and it is never seen again", async () => {
  const pair = await instance.ctx.keyMaker.generate("rsa-2048");
  const privateKey = pemOf({ privateKey: pair }, "pkcs1");
  const certificate = await instance.ctx.keyMaker.certify(pair, "theirs", 1);
  expect(await add(admin, "own", { privateKey })).toMatchObject({ http: 403, code: "key.owners_only" });
  await add(owner, "own", { privateKey, certificate: certificate + privateKey });
  expect((await get("own")).certificate).toBe(certificate);

  const listed = await instance.call(owner, "/api/get-certs?owner=acme");
  const stored = await instance.ctx.db.select().from(keyPairs);
  expect(JSON.stringify([listed.data, stored, await instance.events(), instance.logged])).not.toContain("PRIVATE KEY");
});

test("a key that cannot be used is refused, with the cause", async () => {
  const { certificate } = await get("cert-default");
  const cases = [
    [{ privateKey: "***" }, "private key cannot be read"],
    [{ privateKey: ecKey("P-384") }, "not supported"],
    [{ privateKey: pemOf(generateKeyPairSync("rsa", { modulusLength: 1024 })) }, "not supported"],
    [{ privateKey: ecKey(), certificate }, "another private key"],
    [{ privateKey: ecKey(), certificate: "words" }, "certificate cannot be read"],
    [{ certificate }, "needs its private key"],
    [{ bitSize: 1024 }, "2048 or 4096"],
    [{ cryptoAlgorithm: "HS256" }, "RS256 or ES256"],
    [{ name: "cert-default" }, "name exists"],
  ];
  for (const [fields, cause] of cases) expect((await add(owner, "bad", fields)).msg).toContain(cause);
  expect(await get("bad")).toBeNull();
});

test("an update takes back what it read, keeps the kid through a rename, and refuses other material", async () => {
  await add(admin, "before");
  const cert = await get("before");
  await instance.call(admin, "/api/update-cert?id=acme/before", { ...cert, name: "after" });
  for (const fields of [{ privateKey: ecKey() }, { bitSize: 4096 }]) {
    expect((await instance.call(owner, "/api/update-cert?id=acme/after", fields)).code).toBe("key.invalid");
  }
  expect(await get("after")).toEqual({ ...cert, name: "after" });
});

test("a key that signs cannot be deleted, except with its organization", async () => {
  const { ctx } = instance;
  const org = await instance.addOrg("leaving");
  const key = await createKey(ctx, system, { orgId: org.id, name: "used" });
  const app = await instance.addApp(org, "user-of-key", { signingKeyId: key.id });
  const refusal = async (name) => (await instance.call(owner, "/api/delete-cert", { owner: "leaving", name })).code;
  expect([await refusal("cert-default"), await refusal("used")]).toEqual(["key.default", "key.in_use"]);
  await deleteOrganization(ctx, system, org.id);
  expect((await ctx.keyring.jwks(app)).keys).toEqual([]);
});

test("a supplied key keeps its kid, which no other may take, and signs once it is the default", async () => {
  const { ctx } = instance;
  const supplied = { name: "brought", kid: "cert_brought", privateKey: ecKey() };
  const key = await createKey(ctx, system, { orgId: acme.id, ...supplied });
  await expect(createKey(ctx, system, { orgId: instance.builtIn.id, ...supplied })).rejects.toMatchObject({
    code: "key.kid_taken",
  });
  const old = await ctx.keyring.current(admin);
  await makeDefaultKey(ctx, system, key.id);
  expect(await ctx.keyring.current(admin)).toMatchObject({ kid: "cert_brought", alg: "ES256" });
  expect(await ctx.keyring.publicKey(old.kid)).toBeDefined();
  expect((await remove("cert-default")).data).toBe("Affected");
  expect(await ctx.keyring.publicKey(old.kid)).toBeUndefined();
});
