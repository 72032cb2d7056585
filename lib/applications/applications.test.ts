import { afterAll, expect, test } from "vitest";
import { openInstance } from "@/test/instance";
import { getApplication } from "./read-applications";
import { createApplication, replaceSecret, updateApplication } from "./write-applications";

const { ctx, call, builtIn, addOrg, addUser, events, close } = await openInstance();
afterAll(close);
const acme = await addOrg("acme");
const admin = await addUser(acme, "ada", { roles: ["admin"] });

const as = (id, secret) => ({
  headers: { authorization: `Basic ${Buffer.from(`${id}:${secret}`).toString("base64")}` },
});
const works = async (id, secret) => (await call(as(id, secret), "/api/get-organization?id=admin/acme")).http === 200;

test.each([
  ["plain-id", "plain-secret"],
  ["urn:shop+1%", "p@ss:wörd +/%20 密"],
])("supplied credentials %s are kept, and never shown or logged", async (clientId, clientSecret) => {
  const name = `kept-${clientId.length}`;
  const added = await call(admin, "/api/add-application", { name, organization: "acme", clientId, clientSecret });
  expect(added).toMatchObject({ data: "Affected", data2: { clientId } });
  expect(await works(clientId, clientSecret)).toBe(true);

  const { data } = await call(admin, `/api/get-application?id=admin/${name}`);
  expect(data).toMatchObject({ clientId, clientSecret: "***", apiAccess: "manage", enableSignUp: false });
  const stored = await ctx.pool.query("select * from applications");
  expect(JSON.stringify([added.data2, await events(), stored.rows])).not.toContain(clientSecret);
});

test("a generated secret is in the reply that creates it", async () => {
  const { data2 } = await call(admin, "/api/add-application", { name: "generated" });
  expect(await works(data2.clientId, data2.clientSecret)).toBe(true);
});

test("sending back what was read changes nothing, the secret included", async () => {
  await call(admin, "/api/add-application", { name: "echo", clientId: "echo", clientSecret: "s3cret" });
  const { data } = await call(admin, "/api/get-application?id=admin/echo");
  for (const clientSecret of ["***", "", "s3cret"]) {
    const reply = await call(admin, "/api/update-application?id=admin/echo", { ...data, clientSecret });
    expect(reply.data).toBe("Unaffected");
  }
  expect(await works("echo", "s3cret")).toBe(true);
});

test("a replaced secret, and a deleted application, stop working at once", async () => {
  const { id, clientId, clientSecret } = await createApplication(ctx, admin.actor, { orgId: acme.id, name: "turn" });
  expect(await works(clientId, clientSecret)).toBe(true);
  const next = await replaceSecret(ctx, admin.actor, id);
  expect([await works(clientId, clientSecret), await works(clientId, next)]).toEqual([false, true]);
  await call(admin, "/api/delete-application", { owner: "admin", name: "turn" });
  expect(await works(clientId, next)).toBe(false);
});

test("a form opened before another edit is refused", async () => {
  const { id } = await createApplication(ctx, admin.actor, { orgId: acme.id, name: "stale" });
  const { version } = await getApplication(ctx, admin.actor, id);
  await updateApplication(ctx, admin.actor, id, { displayName: "First", version });
  const second = updateApplication(ctx, admin.actor, id, { displayName: "Second", version });
  await expect(second).rejects.toMatchObject({ code: "record.changed" });
});

test("Casdoor's sign-up restrictions are kept", async () => {
  const signupItems = [
    { name: "Email", visible: true, rule: "Normal" },
    { name: "Invitation code", visible: true, required: true },
  ];
  await call(admin, "/api/add-application", { name: "strict", enableSignUp: true, signupItems });
  const { data } = await call(admin, "/api/get-application?id=admin/strict");
  expect(data).toMatchObject({ enableSignUp: true, requireInvitation: true, requireVerifiedEmail: true });
});

test("names and client ids are unique, and an application stays in its organization", async () => {
  await call(admin, "/api/add-application", { name: "one", clientId: "one" });
  expect((await call(admin, "/api/add-application", { name: "one" })).code).toBe("application.name_taken");
  const twin = await call(admin, "/api/add-application", { name: "two", clientId: "one" });
  expect(twin.code).toBe("application.client_id_taken");
  const moved = await call(admin, "/api/update-application?id=admin/one", { organization: "built-in" });
  expect(moved.code).toBe("application.moved");
});

test("the portal's own application cannot be closed", async () => {
  const owner = await addUser(builtIn, "root", { roles: ["owner"] });
  const replies = [
    await call(owner, "/api/delete-application", { name: "app-built-in" }),
    await call(owner, "/api/update-application?id=admin/app-built-in", { enablePassword: false }),
  ];
  expect(replies.map(({ code }) => code)).toEqual(["application.built_in", "application.built_in"]);
});
