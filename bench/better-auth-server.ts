// better-auth as its manual sets it up, with its sessions in the PostgreSQL at DATABASE_URL.
import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { betterAuth, type BetterAuthOptions } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import { toNodeHandler } from "better-auth/node";
import pg from "pg";

const port = Number(process.env.PORT);
const options: BetterAuthOptions = {
  baseURL: `http://127.0.0.1:${port}`,
  secret: randomUUID(),
  database: new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 }),
  emailAndPassword: { enabled: true },
  // The whole load comes from one address.
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
};
await (await getMigrations(options)).runMigrations();

const handle = toNodeHandler(betterAuth(options));
createServer((request, response) => void handle(request, response)).listen(port, "127.0.0.1", () =>
  console.log("better-auth is ready"),
);
