import { describe, expect, test } from "vitest";
import { mapClaims, type Claims } from "./claims";
import type { ProviderType } from "./schemas";

const map = (claims: Claims, settings = {}, type: ProviderType = "oidc") =>
  mapClaims({ type, mapping: {}, trustEmail: false, ...settings }, claims);

const email = "ana@example.com";

test("the defaults read the standard claims, and no groups", () => {
  const avatar = "https://example.com/ana.png";
  const claims = { sub: "s", id: 1, preferred_username: "ana", name: "Ana", email, phone: "555", picture: avatar };
  const profile = { id: "s", username: "ana", displayName: "Ana", email, emailVerified: false, phone: "555", avatar };
  expect(map({ ...claims, groups: ["admins"] })).toEqual({ ...profile, groups: [] });
});

test("the first path with a usable value wins, through objects, lists and dotted keys", () => {
  const mapping = { id: ["gone", "blank", "data.uid"], email: ["bad", "mails.0"], groups: ["none", "x.io/roles"] };
  const claims = { blank: " ", data: { uid: 0 }, bad: "ana", mails: [email], none: [], "x.io/roles": ["a", "a", {}] };
  expect(map(claims, { mapping })).toMatchObject({ id: "0", email, groups: ["a"] });
});

test("an avatar that is not a web address is dropped", () => {
  expect(map({ sub: "s", picture: "javascript:alert(1)" }).avatar).toBe("");
});

test.each([undefined, null, "", true, {}, 2 ** 53, "a\0b"])("%j is no account id, and nothing stands in", (sub) => {
  expect(() => map({ sub, email, preferred_username: "ana" })).toThrow("no usable account id in sub or id");
});

test("proof counts only for the address it speaks of, unless the provider is trusted", () => {
  const claims = { sub: "s", email, email_verified: true, other: "ben@example.com" };
  const mapping = { email: ["other"] };
  expect(map(claims).emailVerified).toBe(true);
  expect(map({ ...claims, email_verified: "false" }).emailVerified).toBe(false);
  expect(map(claims, { mapping }).emailVerified).toBe(false);
  expect(map(claims, { mapping, trustEmail: true }).emailVerified).toBe(true);
});

describe("presets", () => {
  test("GitHub's private address is the verified primary one", () => {
    const emails = [
      { email: "old@example.com", verified: true },
      { email: "new@example.com", verified: false },
      { email, primary: true, verified: true },
    ];
    const github = (shown: string | null) => map({ id: 7, login: "ana", email: shown, emails }, {}, "github");
    expect(github(null)).toMatchObject({ id: "7", username: "ana", email, emailVerified: true });
    expect(github("new@example.com").emailVerified).toBe(false);
  });

  test("Microsoft's account is its oid, and only xms_edov proves an address", () => {
    const claims = { sub: "s", oid: "o", email, email_verified: true };
    expect(map(claims, {}, "microsoft")).toMatchObject({ id: "o", emailVerified: false });
    expect(map({ ...claims, xms_edov: true }, {}, "microsoft").emailVerified).toBe(true);
  });

  test("an admin's paths replace a preset's, and an empty list does not", () => {
    const username = (paths: string[]) =>
      map({ sub: "s", nickname: "ana", handle: "an" }, { mapping: { username: paths } }, "gitlab").username;
    expect([username([]), username(["handle"])]).toEqual(["ana", "an"]);
  });
});
