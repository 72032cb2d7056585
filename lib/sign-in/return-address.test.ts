import fc from "fast-check";
import { expect, test } from "vitest";
import { parseConfig } from "@/lib/config";
import { returnAddress } from "./return-address";

const config = parseConfig({ GATEHOUSE_URL: "https://id.example.com" });

test.each([
  ["/admin/users?q=a%26b#top", "/admin/users?q=a%26b#top"],
  ["https://id.example.com/admin", "/admin"],
  ["/admin/测试", "/admin/%E6%B5%8B%E8%AF%95"],
])("keeps %s", (next, expected) => {
  expect(returnAddress(config, next)).toBe(expected);
});

test.each([
  undefined,
  "",
  "https://other.example",
  "http://id.example.com/admin",
  "https://id.example.com.other.example",
  "https://id.example.com@other.example",
  "https://id.example.com//other.example",
  "//other.example",
  "/\\other.example",
  "/\t/other.example",
  "/.//other.example",
  "javascript:void(0)",
  "blob:https://id.example.com/x",
  `/${"a".repeat(5000)}`,
])("falls back for %j", (next) => {
  expect(returnAddress(config, next)).toBe("/account");
});

test("REDIRECT_URL is the default, and its site is not foreign", () => {
  const withApp = { ...config, redirectUrl: "https://app.example.com/home" };
  expect(returnAddress(withApp, "https://other.example")).toBe("https://app.example.com/home");
  expect(returnAddress(withApp, "https://app.example.com/a?b")).toBe("https://app.example.com/a?b");
});

test("the sign-in page is never the default", () => {
  expect(returnAddress({ ...config, redirectUrl: "/" }, undefined)).toBe("/account");
});

test("no mix of separators leads off the site", () => {
  const piece = fc.constantFrom("/", "\\", ".", "..", "%2f", "%2e", "\t", "\r\n", "@", ":", "https:", "other.example");
  const staysHome = (pieces) => {
    const address = returnAddress(config, pieces.join(""));
    return new URL(address, config.url).origin === config.url && !/\s/.test(address);
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 8 }), staysHome), { seed: 1, numRuns: 3000 });
});
