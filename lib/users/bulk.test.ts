import { expect, test } from "vitest";
import { GUESSES } from "@/lib/sign-in/password-sign-in";
import { drained, mailingInstance } from "@/test/jobs";
import { changeUsers } from "./bulk";
import { getUser } from "./read-users";
import { wrongPasswordsOf } from "./restore-access";

const password = "plum-harbour-19-kite";

async function withManager() {
  const instance = await mailingInstance();
  const { ctx, builtIn, addUser } = instance;
  const manager = await addUser(builtIn, "manager", { roles: ["user-manager"] });
  async function bulk(operation, people) {
    const ids = people.map(({ id }) => id);
    const { done, refused } = await changeUsers(ctx, manager.actor, { orgId: builtIn.id, operation, ids });
    return { done, refused: refused.map(({ label, code }) => [label, code]) };
  }
  return { ...instance, manager, bulk };
}

test("a refusal holds nobody else up, and names nobody out of reach", async () => {
  const { ctx, builtIn, addOrg, addUser, call, manager, bulk } = await withManager();
  const [ana, boss] = [await addUser(builtIn, "ana"), await addUser(builtIn, "boss", { roles: ["owner"] })];
  const stranger = await addUser(await addOrg("acme"), "stranger");
  const everyone = [boss, manager, stranger, ana, ana];
  const refused = [
    ["boss", "access.outranked"],
    ["manager", "user.is_you"],
    [stranger.id, "access.denied"],
  ];
  expect(await bulk("disable", everyone)).toEqual({ done: 1, refused });
  const replies = await Promise.all(everyone.map((person) => call(person, "/api/get-account")));
  expect(replies.map(({ http }) => http)).toEqual([200, 200, 200, 401, 401]);

  await bulk("enable", [ana]);
  expect(await getUser(ctx, manager.actor, ana.id)).toMatchObject({ disabled: false });
  expect(await bulk("delete", everyone)).toEqual({ done: 1, refused });
  await expect(getUser(ctx, boss.actor, ana.id)).rejects.toMatchObject({ code: "user.not_found" });
});

test("a reset goes only to those who can use it, and whom the sender may change", async () => {
  const { ctx, builtIn, addUser, bulk, mailbox } = await withManager();
  const people = [
    await addUser(builtIn, "ana"),
    await addUser(builtIn, "off", { disabled: true }),
    await addUser(builtIn, "boss", { roles: ["owner"] }),
  ];
  expect(await bulk("reset", [...people, await addUser(builtIn, "mute", { email: null })])).toEqual({
    done: 1,
    refused: [
      ["off", "user.disabled"],
      ["boss", "access.outranked"],
      ["mute", "user.no_email"],
    ],
  });
  await drained(ctx);
  expect(people.map(({ email }) => mailbox.all(email).length)).toEqual([1, 0, 0]);
});

test("unlocking lifts one person's locks, by address and by username, and is recorded once", async () => {
  const { ctx, builtIn, addUser, call, events, manager, bulk } = await withManager();
  const ana = await addUser(builtIn, "ana", { password });
  await addUser(builtIn, "bob", { password });
  const names = ["ana", ana.email, "bob"];
  const tryAll = async (password) =>
    (await Promise.all(names.map((username) => call(null, "/api/login", { username, password })))).map(
      ({ http }) => http,
    );
  for (let n = 0; n < GUESSES.accountFromNetwork; n++) await tryAll("a wrong guess");
  expect(await tryAll(password)).toEqual([429, 429, 429]);
  expect(await wrongPasswordsOf(ctx, manager.actor, ana.id)).toBe(GUESSES.accountFromNetwork);

  await bulk("unlock", [ana]);
  expect(await tryAll(password)).toEqual([200, 200, 429]);
  await bulk("unlock", [ana]);
  expect((await events()).filter(({ event }) => event === "unlock-user")).toHaveLength(1);
});
