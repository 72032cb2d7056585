import fc from "fast-check";
import { expect, test } from "vitest";
import { readingsOf } from "./paths";

test.each([
  ["/", "/"],
  ["/docs/", "/docs/"],
  ["/docs?next=/../admin%zz", "/docs"],
  ["//docs///a", "/docs/a"],
  ["/%61dmin", "/admin"],
  ["/caf%C3%A9/a%20b", "/café/a b"],
  ["/100%25", "/100%"],
  ["/a..b/...", "/a..b/..."],
])("%s has the one reading %s", (target, path) => {
  expect(readingsOf(target)).toEqual([path]);
});

test.each([
  ["/public/../admin", ["/admin", "/public/../admin"]],
  ["/public/%2e%2E/admin", ["/admin", "/public/../admin"]],
  ["/docs/a%2fb", ["/docs/a/b", "/docs/a%2Fb"]],
  ["/../../admin/.", ["/admin/", "/../../admin/."]],
  ["/admin;v=1/users", ["/admin;v=1/users", "/admin/users"]],
])("%s is read as each of %j", (target, paths) => {
  expect(readingsOf(target)).toEqual(paths);
});

test.each([
  "",
  "admin",
  "http://shop.example/admin",
  "/public, /admin",
  "/admin#/../public",
  "/public/..\\admin",
  "/public/..%5cadmin",
  "/public/%252e%252e/admin",
  "/public/%c0%ae%c0%ae/admin",
  "/public//../admin",
  "/public%2f..%2fadmin",
  "/public/..;/admin",
  "/public/..%3B/admin",
  // Under /public to nginx and as written, but under /admin in the URL standard.
  "/public/../admin/a%2F..%2F..%2Fpublic%2Fb/../users",
  "/public/../admin//../public/a",
  "/admin%00.png",
  "/admin/%0a",
  "/%zz",
])("%j is refused", (target) => {
  expect(() => readingsOf(target)).toThrow(expect.objectContaining({ code: "forward.bad_path" }));
});

test("dot segments resolve as in the URL standard", () => {
  const segments = fc.array(fc.constantFrom("a", "b", ".", "..", "%2e", ".%2E", "..."), { minLength: 1 });
  const agrees = fc.property(segments, (parts) => {
    const target = `/${parts.join("/")}`;
    expect(readingsOf(target)[0]).toBe(new URL(target, "https://shop.example").pathname);
  });
  fc.assert(agrees, { seed: 1, numRuns: 500 });
});
