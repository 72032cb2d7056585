import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { chmod, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import pino from "pino";
import { startEmbedded } from "@/db/embedded";
import { migrate } from "@/db/migrate";
import { system } from "@/lib/access/actor";
import { parseConfig } from "@/lib/config";
import { createContext, type Context } from "@/lib/context";
import { startPreview } from "@/lib/previews/start-preview";
import { deciding, loadStock } from "../harness/engines";
import { takeTurns, type Sample } from "../harness/measure";
import type { Comparison } from "../harness/report";
import { policyText, questions, rbac } from "../harness/shapes";

const ROLES = 10_000 * Number(process.env.BENCH_SCALE ?? 1);
const RULES = ROLES * 11;

/** The RBAC shape as a directory: each role has ten users and one permission. Twenty saved tests run in each preview. */
async function fill({ pool }: Context): Promise<void> {
  const [roles, users] = [ROLES, ROLES * 10].map((count) => `from generate_series(0, ${count - 1}) n`);
  await pool.query(`
    insert into organizations (id, name) values ('acme', 'acme');
    insert into users (id, org_id, name) select 'user' || n, 'acme', 'user' || n ${users};
    insert into roles (id, org_id, name) select 'group' || n, 'acme', 'group' || n ${roles};
    insert into role_members (role_id, user_id) select 'group' || n / 10, 'user' || n ${users};
    insert into permissions (id, org_id, name, resources, actions)
      select 'read' || n, 'acme', 'read' || n, array['data' || n / 10], '{read}' ${roles};
    insert into permission_roles (permission_id, role_id) select 'read' || n, 'group' || n ${roles};
    insert into policy_tests (org_id, name, selector, request, expected)
      select 'acme', 'test' || n, '{"kind":"all"}', json_build_array('acme/user' || n, 'data0', 'read'), true
      from generate_series(0, 19) n;
    analyze`);
}

/** Swaps a role's ten members for ten from the other half of the directory. */
function previewing(ctx: Context): Sample {
  let role = 20;
  return async () => {
    const first = (++role + ROLES / 2) * 10;
    const userIds = Array.from({ length: 10 }, (_, n) => `user${first + n}`);
    const start = performance.now();
    const started = await startPreview(ctx, system, "acme", {
      kind: "update-role",
      id: `group${role}`,
      input: { userIds },
    });
    const took = performance.now() - start;
    assert("preview" in started, "The preview became a job.");
    assert.deepEqual(started.preview.counts, { gained: 10, lost: 10, usersGaining: 10, usersLosing: 10 });
    return took;
  };
}

export default async function* preview(): AsyncGenerator<Comparison> {
  const folder = await mkdtemp(path.join(tmpdir(), "gatehouse-bench-"));
  // Under root, the database runs as another user, who has to get in.
  await chmod(folder, 0o711);
  const database = await startEmbedded(folder);
  let ctx: Context | undefined;
  try {
    const config = { ...parseConfig({}), packageRoot: process.cwd() };
    ctx = await createContext({
      config,
      databaseUrl: database.url,
      secret: randomUUID(),
      log: pino({ level: "warn" }),
    });
    await migrate(ctx.pool, config.packageRoot);
    await fill(ctx);
    const stock = await loadStock(rbac, policyText(rbac, RULES));
    const stockDecision = deciding(questions(rbac, RULES, 1000), 8, (args) => stock.enforceSync(...args));
    const [ours, value] = await takeTurns(15, previewing(ctx), stockDecision);
    const measure = `Previewing one role edit, ${RULES.toLocaleString("en")} rules`;
    yield { measure, unit: "ms", ours, peer: { name: "one casbin decision", value }, bar: { costs: 10 } };
  } finally {
    await ctx?.close();
    await database.stop();
    await rm(folder, { recursive: true, force: true });
  }
}
