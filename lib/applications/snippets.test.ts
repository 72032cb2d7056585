import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { openOidc } from "@/test/oidc";
import { makeTempFolder } from "@/test/temp-folder";
import { casdoorSnippet, openidClientSnippet } from "./snippets";

const { ctx, url, addClient, addPerson, visit, close } = await openOidc();
const folder = await makeTempFolder();
afterAll(async () => {
  vi.unstubAllEnvs();
  await Promise.all([close(), folder.remove()]);
});
const user = await addPerson();

/** Runs a snippet as someone who pasted it would, with its package taken from ours. */
async function paste({ code }, clientSecret) {
  vi.stubEnv("GATEHOUSE_CLIENT_SECRET", clientSecret);
  const file = path.join(folder.path, `${randomUUID()}.mjs`);
  const installed = (_, name) => `from ${JSON.stringify(createRequire(import.meta.url).resolve(name))}`;
  await writeFile(file, code.replace(/from "(.+)"/, installed));
  return import(file);
}

test.each(["confidential", "public"])("the openid-client snippet signs in to a %s client", async (clientType) => {
  const app = await addClient({ clientType, clientId: `"${clientType}" \${id}` });
  const { startSignIn, finishSignIn } = await paste(openidClientSnippet(url, app), app.clientSecret);
  const { address, verifier } = await startSignIn();
  const { location } = await visit(user, address);
  expect(await finishSignIn(location.href, verifier)).toMatchObject({ sub: user.actor.id });
});

test("the Casdoor SDK snippet signs in and reads the user", async () => {
  const app = await addClient();
  const { certificate } = await ctx.keyring.current(app);
  const snippet = casdoorSnippet(url, { ...app, orgName: "acme" }, certificate);
  const { startSignIn, finishSignIn } = await paste(snippet, app.clientSecret);
  const { searchParams } = (await visit(user, startSignIn("a-random-state"))).location;
  expect(searchParams.get("state")).toBe("a-random-state");
  expect(await finishSignIn(searchParams.get("code"))).toMatchObject({ owner: "acme", id: user.actor.id });
});
