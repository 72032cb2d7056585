import path from "node:path";
import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";
import type { Database } from "@/db/connect";
import { findRunningEmbedded } from "@/db/embedded";
import { appliedMigrations, knownMigrations, requireSupportedServer } from "@/db/migrate";
import { readSecretFile } from "@/db/secret-file";
import type { Config } from "@/lib/config";
import { requireOwnSecret } from "@/lib/instance/check-secret";
import { explainConnection } from "@/lib/instance/storage";
import { hasOwner } from "@/lib/setup/first-owner";
import { createVault } from "@/lib/vault";
import { fine, problem, warning, type Finding } from "./finding";

const TIMEOUT_MS = 10_000;
const CLOCK_SLACK_SECONDS = 5;

/** Neither starts, migrates nor writes, so a newer version's doctor is safe to run before an upgrade. */
export async function* checkDatabase(config: Config): AsyncGenerator<Finding> {
  const connectionString = config.databaseUrl ?? (await findRunningEmbedded(config.dataDir));
  if (!connectionString) {
    yield warning(
      `No embedded database is running in ${config.dataDir}, so none was checked; start Gatehouse, or set GATEHOUSE_DATA_DIR as it is set for the server.`,
    );
    return;
  }
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: TIMEOUT_MS, query_timeout: TIMEOUT_MS });
  // A connection that breaks fails the query that needs it.
  client.on("error", () => {});
  try {
    await client.connect().catch(explainConnection);
    await client.query("begin read only");
    await requireSupportedServer(client);
    yield fine("PostgreSQL answers, and its version and encoding fit.");
    yield* checkClock(client);

    const applied = await appliedMigrations(client, config.packageRoot);
    if (applied.length < knownMigrations(config.packageRoot).length) {
      yield warning("The database is empty or older than this version; the next start migrates it.");
      return;
    }
    yield* checkContents(config, drizzle(client, { casing: "snake_case" }));
    yield* checkQueue(client);
  } finally {
    await client.end();
  }
}

async function* checkClock(client: pg.Client): AsyncGenerator<Finding> {
  const before = Date.now();
  const { rows } = await client.query<{ now: Date }>("select clock_timestamp() as now");
  for (const { now } of rows) {
    // The time that the query took is not the clock's fault.
    const seconds = Math.round(Math.max(before - now.getTime(), now.getTime() - Date.now()) / 1000);
    if (seconds > CLOCK_SLACK_SECONDS) {
      yield warning(
        `The database's clock is ${seconds} seconds from this machine's, which upsets codes and tokens; run NTP on both.`,
      );
    }
  }
}

async function* checkContents(config: Config, db: Database): AsyncGenerator<Finding> {
  const vault = await createVault(config.secret ?? (await readSecretFile(path.join(config.dataDir, "secret"))));
  await requireOwnSecret({ db, vault, config });
  yield fine("The schema is current, and the secret opens what is stored.");
  if (!(await hasOwner({ db, config })))
    yield warning("There is no owner yet; open the setup link that Gatehouse prints when it starts.");
}

async function* checkQueue(client: pg.Client): AsyncGenerator<Finding> {
  const { rows } = await client.query<{ late: number; dead: number }>(`
    select
      count(*) filter (where attempts < max_attempts and run_at < now() - interval '5 minutes')::int as late,
      count(*) filter (where attempts >= max_attempts)::int as dead
    from graphile_worker.jobs
    where locked_at is null`);
  for (const { late, dead } of rows) {
    if (late > 0) {
      yield problem(
        `Jobs, such as mail, have waited over 5 minutes (${late} of them); run a node whose GATEHOUSE_ROLE is all or worker, or add another.`,
      );
    }
    if (dead > 0) yield warning(`Jobs have used up their attempts (${dead} of them); the log says why each failed.`);
  }
}
