import path from "node:path";
import ipaddr from "ipaddr.js";
import { z } from "zod";
import { StartupError } from "./instance/startup-error";

const logLevels = ["debug", "info", "warn", "error", "silent"] as const;
const nodeRoles = ["all", "web", "worker"] as const;

/** The Casdoor-compatible server that people sign in at, and our application there. */
export interface IamConfig {
  /** With no trailing slash. */
  url: string;
  organization: string;
  application: string;
  clientId: string;
  clientSecret: string;
}

/** The instance's settings; docs/configuration.md describes each. Paths are absolute, and ranges are CIDR. */
export interface Config {
  port: number;
  host: string;
  /** The public origin, with no trailing slash. */
  url: string;
  role: (typeof nodeRoles)[number];
  dataDir: string;
  /** The folder that holds package.json, db/ and .next. */
  packageRoot: string;
  databaseUrl?: string;
  secret?: string;
  admin?: { email: string; password: string };
  iam?: IamConfig;
  policyDir?: string;
  initData?: string;
  trustProxy: string[];
  outboundAllow: string[];
  smtpUrl?: string;
  mailFrom: string;
  redirectUrl: string;
  logLevel: (typeof logLevels)[number];
  metricsToken?: string;
}

const loopback = ["127.0.0.0/8", "::1/128"];
const privateRanges = ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"];
export const internalRanges = [...loopback, ...privateRanges];
const namedRanges = new Map([
  ["none", []],
  ["loopback", loopback],
  ["private", privateRanges],
]);

function toRanges(entry: string): string[] {
  if (ipaddr.IPv4.isValidFourPartDecimal(entry)) return [`${entry}/32`];
  if (ipaddr.IPv6.isValid(entry)) return [`${entry}/128`];
  return namedRanges.get(entry) ?? [entry];
}

function isRange(text: string): boolean {
  return ipaddr.IPv4.isValidCIDRFourPartDecimal(text) || ipaddr.IPv6.isValidCIDR(text);
}

function hasScheme(text: string, ...schemes: string[]): boolean {
  return URL.canParse(text) && schemes.some((scheme) => text.toLowerCase().startsWith(`${scheme}://`));
}

export function isLocalHost(hostname: string): boolean {
  return ["localhost", "127.0.0.1", "[::1]"].includes(hostname);
}

function isOrigin(text: string): boolean {
  return hasScheme(text, "http", "https") && new URL(text).href === `${new URL(text).origin}/`;
}

const text = z.string().trim();
const location = text.transform((value) => path.resolve(value));
const ranges = text
  .transform((list) => (list.match(/[^\s,]+/g) ?? []).flatMap(toRanges))
  .refine((list) => list.every(isRange), 'must list addresses, ranges such as 10.0.0.0/8, "loopback" or "private"');

// No message repeats the value it refuses: several of these hold passwords.
const variables = z
  .object({
    PORT: text
      .refine((port) => /^\d+$/.test(port) && +port >= 1 && +port <= 65535, "must be a number from 1 to 65535")
      .transform(Number),
    HOST: text.regex(/^[\w.:%-]+$/, "must be an address to listen on, such as 127.0.0.1 or 0.0.0.0"),
    GATEHOUSE_URL: text.refine(isOrigin, "must be an address with no path, such as https://id.example.com"),
    GATEHOUSE_ROLE: text.toLowerCase().pipe(z.enum(nodeRoles, `must be one of ${nodeRoles.join(", ")}`)),
    GATEHOUSE_DATA_DIR: location,
    // PostgreSQL allows an empty host before a socket folder, which the URL standard does not.
    DATABASE_URL: text.refine(
      (url) => hasScheme(url.replace("@/", "@localhost/"), "postgres", "postgresql"),
      "must look like postgres://user:password@host:5432/database, with special characters percent-encoded",
    ),
    GATEHOUSE_SECRET: z.string().min(16, "must have at least 16 characters; make one with `openssl rand -hex 32`"),
    GATEHOUSE_ADMIN_EMAIL: text.regex(/^[^\s@]+@[^\s@]+$/, "must be an email address, such as admin@example.com"),
    GATEHOUSE_ADMIN_PASSWORD: z.string(),
    GATEHOUSE_INIT_DATA: location,
    GATEHOUSE_POLICY_DIR: location,
    GATEHOUSE_OUTBOUND_ALLOW: ranges,
    GATEHOUSE_TRUST_PROXY: ranges,
    GATEHOUSE_LOG_LEVEL: text.toLowerCase().pipe(z.enum(logLevels, `must be one of ${logLevels.join(", ")}`)),
    GATEHOUSE_METRICS_TOKEN: text.regex(
      /^[!-~]{16,}$/,
      "must have at least 16 ASCII characters and no space; make one with `openssl rand -hex 32`",
    ),
    SMTP_URL: text.refine(
      (url) => hasScheme(url, "smtp", "smtps"),
      "must look like smtp://user:password@host:587 or smtps://host, with special characters percent-encoded",
    ),
    MAIL_FROM: text.regex(/^.*[^\s@]@[^\s@].*$/, 'must be a sender, such as "Example <no-reply@example.com>"'),
    REDIRECT_URL: text.refine(
      (target) => /^\/(?![/\\])\S*$/.test(target) || hasScheme(target, "http", "https"),
      "must be a path such as /account, or an address such as https://app.example.com",
    ),
    IAM_URL: text.refine(isOrigin, "must be an address with no path, such as https://casdoor.example.com"),
    IAM_ORG: text,
    IAM_APP: text,
    IAM_CLIENT_ID: text,
    IAM_CLIENT_SECRET: text,
  })
  .partial();

export const settingNames = Object.keys(variables.shape);

function iamConfig(set: z.infer<typeof variables>): IamConfig | undefined {
  const { IAM_URL: url, IAM_CLIENT_ID: clientId, IAM_CLIENT_SECRET: clientSecret } = set;
  const { IAM_ORG: organization = "built-in", IAM_APP: application = "app-built-in" } = set;
  if (url && clientId && clientSecret) {
    return { url: new URL(url).origin, organization, application, clientId, clientSecret };
  }
  if (!Object.keys(set).some((name) => name.startsWith("IAM_"))) return undefined;
  const missing = (["IAM_URL", "IAM_CLIENT_ID", "IAM_CLIENT_SECRET"] as const).filter((name) => !set[name]);
  throw new StartupError(
    `A remote IAM also needs ${new Intl.ListFormat("en").format(missing)}; to use the built-in one, unset every IAM_ variable.`,
  );
}

/** Reads the settings, treating a blank variable as unset. Throws a `StartupError` for the first bad one. */
export function parseConfig(env: Record<string, string | undefined>): Config {
  const parsed = variables.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value?.trim())));
  if (!parsed.success) {
    const [problem] = parsed.error.issues.map((issue) => `${issue.path.join()} ${issue.message}.`);
    throw new StartupError(problem);
  }
  const { PORT: port = 3000, GATEHOUSE_ADMIN_EMAIL: email, GATEHOUSE_ADMIN_PASSWORD: password, ...set } = parsed.data;
  if (set.DATABASE_URL && !set.GATEHOUSE_SECRET) {
    throw new StartupError(
      "GATEHOUSE_SECRET is required with DATABASE_URL; make one with `openssl rand -hex 32` and give it to every node.",
    );
  }
  const { GATEHOUSE_ROLE: role = "all" } = set;
  if (role !== "all" && !set.DATABASE_URL) {
    throw new StartupError(
      "GATEHOUSE_ROLE divides work among nodes, which need a shared database; set DATABASE_URL, or unset the role.",
    );
  }
  const iam = iamConfig(set);
  if (!iam && !email !== !password) {
    throw new StartupError("GATEHOUSE_ADMIN_EMAIL and GATEHOUSE_ADMIN_PASSWORD go together; set both or neither.");
  }

  const url = new URL(set.GATEHOUSE_URL ?? `http://localhost:${port}`);
  if (iam?.url === url.origin) throw new StartupError("IAM_URL is this Gatehouse's own address; name another server.");
  const isLocal = isLocalHost(url.hostname);
  return {
    port,
    host: set.HOST ?? "127.0.0.1",
    url: url.origin,
    role,
    dataDir: set.GATEHOUSE_DATA_DIR ?? path.resolve("data"),
    // This file sits one folder below the root, both as source (lib/) and bundled (dist/).
    packageRoot: path.dirname(import.meta.dirname),
    databaseUrl: set.DATABASE_URL,
    secret: set.GATEHOUSE_SECRET,
    admin: email && password && !iam ? { email, password } : undefined,
    iam,
    policyDir: set.GATEHOUSE_POLICY_DIR,
    initData: set.GATEHOUSE_INIT_DATA,
    trustProxy: set.GATEHOUSE_TRUST_PROXY ?? [],
    outboundAllow: set.GATEHOUSE_OUTBOUND_ALLOW ?? (isLocal ? loopback : []),
    smtpUrl: set.SMTP_URL,
    mailFrom: set.MAIL_FROM ?? `Gatehouse <no-reply@${isLocal ? "localhost" : url.hostname}>`,
    redirectUrl: set.REDIRECT_URL ?? "/account",
    logLevel: set.GATEHOUSE_LOG_LEVEL ?? "info",
    metricsToken: set.GATEHOUSE_METRICS_TOKEN,
  };
}
