import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parseConfig, settingNames } from "./config";

test("with nothing set, serves loopback and trusts no proxy", () => {
  const config = parseConfig({ PORT: "", DATABASE_URL: " " });
  expect(config).toMatchObject({
    port: 3000,
    host: "127.0.0.1",
    url: "http://localhost:3000",
    dataDir: path.resolve("data"),
    databaseUrl: undefined,
    admin: undefined,
    trustProxy: [],
    outboundAllow: ["127.0.0.0/8", "::1/128"],
    redirectUrl: "/account",
  });
  expect(existsSync(path.join(config.packageRoot, "package.json"))).toBe(true);
});

test("a public address becomes an origin, and closes loopback to outbound calls", () => {
  expect(parseConfig({ GATEHOUSE_URL: "https://ID.example.com:8443/" })).toMatchObject({
    url: "https://id.example.com:8443",
    outboundAllow: [],
    mailFrom: "Gatehouse <no-reply@id.example.com>",
  });
});

test("addresses and names become ranges", () => {
  const { trustProxy } = parseConfig({ GATEHOUSE_TRUST_PROXY: "192.0.2.7, 2001:db8::/32 loopback," });
  expect(trustProxy).toEqual(["192.0.2.7/32", "2001:db8::/32", "127.0.0.0/8", "::1/128"]);
  expect(parseConfig({ GATEHOUSE_OUTBOUND_ALLOW: "none" }).outboundAllow).toEqual([]);
});

test("a password keeps its spaces", () => {
  const { admin } = parseConfig({ GATEHOUSE_ADMIN_EMAIL: " a@example.com ", GATEHOUSE_ADMIN_PASSWORD: " two words " });
  expect(admin).toEqual({ email: "a@example.com", password: " two words " });
});

test.each([
  ["PORT", "eighty"],
  ["PORT", "65536"],
  ["GATEHOUSE_ROLE", "leader"],
  ["GATEHOUSE_ROLE", "worker"],
  ["HOST", "http://example.org"],
  ["GATEHOUSE_URL", "id.example.org"],
  ["GATEHOUSE_URL", "https://example.org/auth"],
  ["GATEHOUSE_URL", "https://user:hunter2@example.org"],
  ["DATABASE_URL", "mysql://user:hunter2@db/gatehouse"],
  ["GATEHOUSE_SECRET", "hunter2"],
  ["GATEHOUSE_ADMIN_EMAIL", "root"],
  ["GATEHOUSE_ADMIN_PASSWORD", "hunter2 without an email"],
  ["GATEHOUSE_TRUST_PROXY", "true"],
  ["GATEHOUSE_TRUST_PROXY", "2"],
  ["GATEHOUSE_OUTBOUND_ALLOW", "10.0.0.0/33"],
  ["GATEHOUSE_LOG_LEVEL", "loud"],
  ["GATEHOUSE_METRICS_TOKEN", "hunter2"],
  ["SMTP_URL", "mail.example.org:25"],
  ["MAIL_FROM", "a@example.org\nBcc: b@example.org"],
  ["REDIRECT_URL", "//example.org"],
  ["REDIRECT_URL", "javascript:alert(1)"],
])("%s=%j is refused in one line that names it", (name, value) => {
  const parse = () => parseConfig({ [name]: value });
  expect(parse).toThrow(new RegExp(`^.*${name}.*$`));
  expect(parse).not.toThrow("hunter2");
});

test("an external database needs a secret", () => {
  const DATABASE_URL = "postgres://gatehouse@/gatehouse?host=/run/postgresql";
  expect(() => parseConfig({ DATABASE_URL })).toThrow("GATEHOUSE_SECRET is required");
  expect(parseConfig({ DATABASE_URL, GATEHOUSE_SECRET: "s".repeat(32) }).databaseUrl).toBe(DATABASE_URL);
});

test("the manual lists every setting and no other, with the defaults that apply", () => {
  const manual = readFileSync(path.join(import.meta.dirname, "../docs/configuration.md"), "utf8");
  const table = manual.split(/^## /m).find((section) => section.startsWith("Settings"));
  const quoted = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, text]) => text);
  const rows = table.match(/^\| `.*/gm).map((row) => row.split("|").slice(1, 3).map(quoted));
  const listed = rows.flatMap(([names, defaults]) => names.map((name, index) => [name, defaults[index]]));
  expect(listed.map(([name]) => name).sort()).toEqual(settingNames.toSorted());

  const remote = { IAM_URL: "https://iam.example.com", IAM_CLIENT_ID: "id", IAM_CLIENT_SECRET: "secret" };
  for (const [name, value] of listed.filter(([, value]) => value)) {
    const spelledOut = value.replace("$PORT", "3000").replace("@host", "@localhost");
    expect(parseConfig({ ...remote, [name]: spelledOut }), name).toEqual(parseConfig(remote));
  }
});
