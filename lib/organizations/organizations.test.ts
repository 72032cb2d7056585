import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import { findPortal, portalBrand } from "@/lib/sign-in/portal";
import { getUser } from "@/lib/users/read-users";
import { openInstance } from "@/test/instance";
import { listAdmins, setAdmin } from "./admins";
import { contentsOf } from "./contents";
import { doorOfNamed } from "./door";
import { foundOrganization } from "./found-organization";
import { deleteOrganization, updateOrganization } from "./write-organizations";

const { ctx, call, addOrg, addUser, addApp, builtIn, close } = await openInstance();
afterAll(close);
const owner = await addUser(builtIn, "olga", { roles: ["owner"] });

test.each([
  ["Aa123", "no capitals 42", "Ünal has 42 keys", "an upper-case letter"],
  ["SpecialChar", "letters and spaces", "letters & spaces", "a special character"],
  ["NoRepeat", "two keys 🔑🔑", "two keys 🔑🚪", "no character twice"],
  ["AtLeast6", "k3#fQ9z", "k3#fQ9zw", "at least 8"],
])("the rule %s refuses %s", async (option, bad, good, message) => {
  const org = await addOrg(option);
  await call(owner, `/api/update-organization?id=admin/${option}`, { passwordOptions: [option] });
  await expect(hashNewPassword(ctx, bad, "password", org.id)).rejects.toThrow(message);
  await expect(hashNewPassword(ctx, good, "password", org.id)).resolves.toMatch(/^\$argon2id/);
});

test("a rule that we do not know is refused, not dropped", async () => {
  const reply = await call(owner, "/api/add-organization", { name: "strict", passwordOptions: ["AtLeast20"] });
  expect(reply).toMatchObject({ code: "input.invalid", msg: expect.stringContaining("passwordOptions") });
});

test("the sign-in address opens the default application, which must be the organization's own", async () => {
  const org = await addOrg("doors");
  await addApp(org, "front");
  const side = await addApp(org, "side");
  const foreign = await addApp(builtIn, "foreign");
  const choose = (defaultApplication) => call(owner, "/api/update-organization?id=admin/doors", { defaultApplication });
  expect(await doorOfNamed(ctx, "doors")).toBe("front");

  await choose("side");
  expect((await choose("foreign")).code).toBe("reference.unknown");
  await expect(updateOrganization(ctx, system, org.id, { defaultApplicationId: foreign.id })).rejects.toMatchObject({
    code: "reference.unknown",
  });
  expect(await doorOfNamed(ctx, "doors")).toBe("side");
  expect((await call(owner, "/api/get-organization?id=admin/doors")).data.defaultApplication).toBe("side");

  await call(owner, "/api/delete-application", { owner: "admin", name: side.name });
  expect(await doorOfNamed(ctx, "doors")).toBe("front");
});

test("a founded organization has a portal under its own name, where strangers cannot sign up", async () => {
  await foundOrganization(ctx, owner.actor, { name: "acme", portalName: "Acme ID", logo: "https://acme.test/a.svg" });
  const portal = await findPortal(ctx, { application: await doorOfNamed(ctx, "acme") });
  expect(portalBrand(portal)).toEqual({ name: "Acme ID", logo: "https://acme.test/a.svg" });
  expect(portal.application.requireInvitation).toBe(true);
});

test("an admin is one of the organization's own users, and keeps their other roles", async () => {
  const org = await addOrg("staffed");
  const ana = await addUser(org, "ana", { roles: ["auditor"] });
  await expect(setAdmin(ctx, owner.actor, org.id, owner.id, true)).rejects.toMatchObject({ code: "user.not_found" });
  await setAdmin(ctx, owner.actor, org.id, ana.id, true);
  expect(await listAdmins(ctx, owner.actor, org.id)).toMatchObject([{ name: "ana" }]);
  await setAdmin(ctx, owner.actor, org.id, ana.id, false);
  expect((await getUser(ctx, system, ana.id)).grants).toEqual([{ role: "auditor", orgId: org.id }]);
});

test("deletion counts what goes, and takes the right name", async () => {
  const org = await addOrg("doomed");
  const namesake = await addUser(org, "olga");
  expect(await contentsOf(ctx, owner.actor, org.id)).toEqual([
    { noun: "user", count: 1 },
    { noun: "signing key", count: 1 },
  ]);
  await expect(deleteOrganization(ctx, owner.actor, org.id, "Doomed")).rejects.toMatchObject({ field: "confirmation" });
  await deleteOrganization(ctx, owner.actor, org.id, "doomed");
  await expect(getUser(ctx, system, namesake.id)).rejects.toMatchObject({ code: "user.not_found" });
  expect((await getUser(ctx, system, owner.id)).email).toBe(namesake.email);
});
