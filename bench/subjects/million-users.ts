import { createHash } from "node:crypto";
import pg from "pg";
import { createHasher } from "@/lib/passwords/hasher";
import { addApplication, startGatehouse, type Gatehouse } from "../harness/gatehouse";
import { takeTurns, type Sample } from "../harness/measure";
import { SCALE } from "../harness/people";
import type { Comparison } from "../harness/report";

const PASSWORD = "a password to measure with";

/** Scattered over the alphabet, as real names are. */
const nameOf = (n: number): string => `u${createHash("md5").update(String(n)).digest("hex").slice(0, 12)}`;

/** Into the owner's own organization, which is the one the console opens on. */
async function fill(gatehouse: Gatehouse, count: number, hash: string): Promise<void> {
  const client = new pg.Client(await gatehouse.databaseUrl());
  await client.connect();
  try {
    // Building an index once is many times faster than keeping it up row by row.
    const { rows: indexes } = await client.query<{ name: string; definition: string }>(
      "select indexname as name, indexdef as definition from pg_indexes where tablename = 'users' and indexname <> 'users_pkey'",
    );
    await client.query("set maintenance_work_mem = '512MB'");
    for (const { name } of indexes) await client.query(`drop index ${client.escapeIdentifier(name)}`);
    await client.query(
      `insert into users (id, org_id, name, display_name, email, password_hash, created_at)
       select lpad(n::text, 36, '0'), (select id from organizations where name = 'built-in'), name, initcap(name),
         name || '@example.com', $2, now() - ($1::int - n) * interval '1 minute'
       from generate_series(1, $1::int) n, lateral (select 'u' || left(md5(n::text), 12) as name) named`,
      [count, hash],
    );
    for (const { definition } of indexes) await client.query(definition);
    await client.query("vacuum analyze users");
    await client.query("checkpoint");
  } finally {
    await client.end();
  }
}

/** Does something that concerns the user of this name, and throws if the answer is wrong. */
type Task = (gatehouse: Gatehouse, name: string, newest: string) => Promise<unknown>;

async function shows(gatehouse: Gatehouse, route: string, name: string): Promise<void> {
  if (!(await gatehouse.page(route)).includes(`${name}@example.com`)) throw new Error(`${route} lacks ${name}.`);
}

const tasks: Record<string, Task> = {
  "The console's user list": (gatehouse, _name, newest) => shows(gatehouse, "/admin/users", newest),
  "Searching it for part of a name": (gatehouse, name) => shows(gatehouse, `/admin/users?q=${name.slice(2, 11)}`, name),
  "Password sign-in": (gatehouse, name) => {
    const login = { type: "login", organization: "built-in", application: "bench", password: PASSWORD };
    return gatehouse.post("/api/login", { ...login, username: `${name}@example.com` });
  },
};

/** Each sample is the milliseconds that the task takes for another user. */
function timing(task: Task, gatehouse: Gatehouse, count: number): Sample {
  let turn = 0;
  return async () => {
    const name = nameOf(1 + ((++turn * 2_654_435_761) % count));
    const start = performance.now();
    await task(gatehouse, name, nameOf(count));
    return performance.now() - start;
  };
}

export default async function* millionUsers(): AsyncGenerator<Comparison> {
  const hash = await (await createHasher()).hash(PASSWORD);
  const [many, few] = [1_000_000 * SCALE, 10_000 * SCALE];
  const started: Gatehouse[] = [];
  async function withUsers(count: number): Promise<Gatehouse> {
    const gatehouse = await startGatehouse();
    started.push(gatehouse);
    await addApplication(gatehouse, "built-in", {});
    await fill(gatehouse, count, hash);
    return gatehouse;
  }

  try {
    const [large, small] = [await withUsers(many), await withUsers(few)];
    for (const [name, task] of Object.entries(tasks)) {
      const sides = [timing(task, large, many), timing(task, small, few)] as const;
      await takeTurns(5, ...sides);
      const [ours, value] = await takeTurns(15, ...sides);
      const measure = `${name}, ${many.toLocaleString("en")} users`;
      yield {
        measure,
        unit: "ms",
        ours,
        peer: { name: `${few.toLocaleString("en")} users`, value },
        bar: { costs: 3 },
      };
    }
  } finally {
    for (const gatehouse of started) await gatehouse.stop();
  }
}
