import { createHash } from "node:crypto";
import { eq } from "drizzle-orm";
import { afterAll, expect, test } from "vitest";
import { users } from "@/db/schema";
import { openInstance } from "@/test/instance";
import { login } from "@/test/portal";
import { exportedHash, importedHash } from "./imported-hash";
import { upgradeHash } from "./upgrade-hash";

const instance = await openInstance();
const { ctx } = instance;
afterAll(instance.close);

const PASSWORD = "correct-horse";
const passwordSalt = "0123456789abcdef0123";
const vectors = {
  plain: PASSWORD,
  salt: "87eb26895ffd0e8de1c1f68e43b5cd8088b8a7ff1115ceab8559146b5dad2a9a",
  "sha512-salt":
    "61f97e4acd2b04a080311b8c36fb22733fb5c39fb9274024759e28b95711f2f7acd98962df424bead0e311e14cb7bd29a2ed2838c33b30f06368ed5a68f8b165",
  "md5-salt": "63330778c3c54f84d9a6fdaa01e9edba",
  bcrypt: "$2a$10$abcdefghijklmnopqrstuuf4yQswfQRuOxajohDXdzREFVDuc.Vdy",
  "pbkdf2-salt": "Su6bYIACImZNkDXwM+XT2YicVakpWdSkFzXfi8Ti43mEjx1qCG2k0Kq14mYNINcJddjQ2NXwpbRQrchh+tAadQ==",
  "pbkdf2-django": "pbkdf2_sha256$260000$0123456789abcdef0123$DTC6Te9qW594s5wzXVXpgM2MuqIq6I9WbRJLYhF2Wx8=",
  argon2id: "$argon2id$v=19$m=65536,t=1,p=2$MDEyMzQ1Njc4OWFiY2RlZg$gU0sUZGylEFzzQ/RkUc2WOBmE9+vPdnVTlP8IEnsPUI",
};

const vector = (passwordType) => ({ password: vectors[passwordType], passwordType, passwordSalt });
const storedFor = async ({ id }) => (await ctx.db.select().from(users).where(eq(users.id, id)))[0].passwordHash;

async function store({ id }, passwordHash) {
  const [user] = await ctx.db.update(users).set({ passwordHash }).where(eq(users.id, id)).returning();
  return user;
}

const userWith = async (name, hash) => store(await instance.addUser(instance.builtIn, name), hash);

test.each(Object.keys(vectors))("%s signs in with the old password, and is then our own argon2id", async (type) => {
  const stored = await importedHash(ctx, vector(type));
  const user = await userWith(type, stored);
  const signIn = (password) => login(instance, { username: type, password });

  expect(await signIn("correct-horsE")).toMatchObject({ code: "sign_in.incorrect" });
  expect(await storedFor(user)).toBe(stored);
  expect(await signIn(PASSWORD)).toMatchObject({ status: "ok" });
  const upgraded = await storedFor(user);
  expect(upgraded).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  expect(await signIn(PASSWORD)).toMatchObject({ status: "ok" });
  expect(await storedFor(user)).toBe(upgraded);
});

test.each(Object.keys(vectors))("an export of %s imports to the same string", async (type) => {
  for (const organization of [{}, { passwordSalt: "another,$salt" }]) {
    const stored = await importedHash(ctx, vector(type), organization);
    expect(await importedHash(ctx, exportedHash(stored))).toBe(stored);
  }
});

test.each(["salt", "sha512-salt", "md5-salt"])("a %s digest is neither stored nor a password", async (type) => {
  const stored = await importedHash(ctx, vector(type));
  expect(stored).not.toContain(vectors[type]);
  expect(await ctx.hasher.verify(stored, vectors[type])).toBe(false);
});

test.each(["md5-salt", "pbkdf2-salt"])("%s may have been made with the organization's salt", async (type) => {
  const stored = await importedHash(ctx, { ...vector(type), passwordSalt: "stale" }, { passwordSalt });
  expect(await ctx.hasher.verify(stored, PASSWORD)).toBe(true);
});

test("an unsalted digest may be hashed once or twice, and PHP's bcrypt is bcrypt", async () => {
  const md5 = (text) => createHash("md5").update(text).digest("hex");
  for (const [passwordType, password] of [
    ["md5-salt", md5(PASSWORD)],
    ["md5-salt", md5(md5(PASSWORD))],
    ["bcrypt", vectors.bcrypt.replace("2a", "2y")],
  ]) {
    expect(await ctx.hasher.verify(await importedHash(ctx, { password, passwordType }), PASSWORD)).toBe(true);
  }
});

test.each([
  ["bcrypt", vectors.bcrypt.replace("$10$", "$15$"), "too long to check"],
  ["pbkdf2-django", vectors["pbkdf2-django"].replace("260000", "2000001"), "too long to check"],
  ["argon2id", vectors.argon2id.replace("m=65536", "m=262145"), "too long to check"],
  ["argon2id", vectors.argon2id.replace("t=1", "t=17"), "too long to check"],
  ["argon2id", vectors.argon2id.replace("p=2", "p=17"), "too long to check"],
  ["gatehouse", `$wrapped$salt$${vectors.argon2id.replace("t=1", "t=17")}`, "too long to check"],
  ["argon2id", vectors.argon2id.replace(/I$/, "J"), "not a hash of the type"],
  ["argon2id", vectors.bcrypt, "not a hash of the type"],
  ["md5-salt", vectors.salt, "not a hash of the type"],
  ["pbkdf2-salt", "AA==", "not a hash of the type"],
  ["rot13", "pbeerpg-ubefr", "type is unknown"],
  ["plain", "", "1 to 256"],
])("%s %s is refused", async (passwordType, password, message) => {
  await expect(importedHash(ctx, { password, passwordType })).rejects.toThrow(message);
});

test("two first sign-ins at once both succeed", async () => {
  await userWith("twice", vectors.bcrypt);
  const replies = await Promise.all([1, 2].map(() => login(instance, { username: "twice", password: PASSWORD })));
  expect(replies).toMatchObject([{ status: "ok" }, { status: "ok" }]);
});

test("an upgrade never undoes a reset that came in since the proof", async () => {
  const proven = await userWith("reset", vectors.bcrypt);
  const { passwordHash } = await store(proven, await ctx.hasher.hash("a newer password"));
  expect(await upgradeHash(ctx, proven, PASSWORD)).toBe(proven);
  expect(await storedFor(proven)).toBe(passwordHash);
});
