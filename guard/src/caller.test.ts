import { expect, test } from "vitest";
import { z } from "zod";
import { bearer, ownGuard, ownRequest, ownToken, verdict } from "@/test/guard";

const who = async (options, claims) => ownGuard(options).authenticate(await ownRequest(claims));

test("a schema validates the claims and gives their output", async () => {
  const claims = z.object({ seats: z.coerce.number() });
  expect((await who({ claims }, { seats: "3" })).caller.claims).toEqual({ seats: 3 });
  expect(verdict(await who({ claims }, {}))).toBe("403 token.claims");
});

test("a field takes the first claim that is not empty", async () => {
  const mapClaims = {
    subject: ["upn", "mail", "sub"],
    roles: ["roles", "realm.roles"],
    groups: ["https://a.example/g"],
  };
  const claims = { upn: "", mail: "a@example.com", roles: [], realm: { roles: ["ops"] }, "https://a.example/g": "eu" };
  const { caller } = await who({ mapClaims }, claims);
  expect(caller).toMatchObject({ subject: "a@example.com", roles: ["ops"], groups: ["eu"] });
});

test("a token with none of the subject's claims is refused", async () => {
  expect(verdict(await who({ mapClaims: { subject: ["upn", "constructor.name"] } }, {}))).toBe("403 token.claims");
});

test.each([
  [["acme/ops"], "allowed"],
  [["other/ops"], "403 group.required"],
  [undefined, "403 group.required"],
])("one required group is enough: %j", async (groups, expected) => {
  expect(verdict(await who({ requireGroups: ["acme/sales", "acme/ops"] }, { groups }))).toBe(expected);
});

test.each([
  ["GET", { "sec-fetch-site": "cross-site" }, "allowed"],
  ["POST", {}, "allowed"],
  ["POST", { "sec-fetch-site": "same-origin" }, "allowed"],
  ["POST", { origin: "https://shop.example" }, "allowed"],
  ["POST", { "sec-fetch-site": "same-site" }, "403 request.cross_origin"],
  ["POST", { origin: "https://other.example" }, "403 request.cross_origin"],
  ["POST", { origin: "null" }, "403 request.cross_origin"],
  ["GET", bearer("junk"), "401 token.invalid"],
])("a cookie on %s with %j: %s", async (method, more, expected) => {
  const headers = { cookie: `theme=dark; token=${await ownToken()}`, ...more };
  const request = new Request("https://shop.example/", { method, headers });
  expect(verdict(await ownGuard({ cookie: "token" }).authenticate(request))).toBe(expected);
});

test("a cookie is not read unless it is named", async () => {
  const request = new Request("https://shop.example/", { headers: { cookie: `token=${await ownToken()}` } });
  expect(verdict(await ownGuard().authenticate(request))).toBe("401 token.missing");
});
