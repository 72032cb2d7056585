import { createLocalJWKSet, importX509, jwtVerify, SignJWT } from "jose";
import { expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { createOrganization } from "@/lib/organizations/write-organizations";
import { testInstance } from "@/test/instance";

async function sign(ctx, app) {
  const { kid, alg, privateKey } = await ctx.keyring.current(app);
  return new SignJWT({}).setProtectedHeader({ kid, alg }).sign(privateKey);
}

test("an organization signs with a published key of its own from its creation", async () => {
  const { ctx, addApp, builtIn } = await testInstance();
  expect((await ctx.keyring.jwks()).keys).toHaveLength(1);
  const acme = await createOrganization(ctx, system, { name: "acme" });
  const [ours, theirs] = [await addApp(acme, "ours"), await addApp(builtIn, "theirs")];

  const token = await sign(ctx, ours);
  const pinned = async (app) => importX509((await ctx.keyring.current(app)).certificate, "RS256");
  await jwtVerify(token, await pinned(ours));
  await expect(jwtVerify(token, await pinned(theirs))).rejects.toThrow("signature verification failed");
  const { protectedHeader } = await jwtVerify(token, createLocalJWKSet(await ctx.keyring.jwks(ours)));
  expect(await ctx.keyring.publicKey(protectedHeader.kid)).toMatchObject({ orgId: acme.id, alg: "RS256" });
  expect(await ctx.keyring.publicKey("no\0such")).toBeUndefined();
  const { keys } = await ctx.keyring.jwks(ours);
  expect(keys.map((key) => Object.keys(key).sort())).toEqual([["alg", "e", "kid", "kty", "n", "use", "x5c"]]);
});
