import { sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { only } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { RULES_LIMIT, type ImportCounts, type ImportResult, type RuleLine } from "./schemas";
import { checkRoom, fingerprint } from "./stored-rules";

// A list of any length is compared with a set inside PostgreSQL, so that neither has to fit in memory.

const BATCH = 2000;
const SAMPLE = 10;

export type RuleLines = Iterable<RuleLine> | AsyncIterable<RuleLine>;

export interface Merge {
  ruleSetId: string;
  /** `replace` makes the active ordinary rules equal to the list, and `static` the static ones. */
  mode: "add" | "replace" | "static";
  author: string;
  dryRun?: boolean;
}

export function changesRules({ added, removed, reordered }: ImportCounts): boolean {
  return added + removed > 0 || reordered;
}

/** The caller holds the set's lock, and has checked the lines against its model. */
export async function mergeRules(tx: Database, merge: Merge, lines: RuleLines): Promise<ImportResult> {
  const { ruleSetId, mode } = merge;
  await stage(tx, lines);
  // An ordinary rule that a static file comes to list counts as new: it makes way for the static one.
  const counted = mode === "static" ? sql`r.static` : sql`true`;
  await tx.execute(sql`create temporary table incoming on commit drop as
    select distinct on (s.fingerprint) s.*, r.id, r.active, r.static from staged s
    left join rules r on r.rule_set_id = ${ruleSetId} and r.fingerprint = s.fingerprint and ${counted}
    order by s.fingerprint, s.place`);
  await tx.execute(sql`analyze incoming`);

  const replaced = { add: sql`false`, replace: sql`r.active and not r.static`, static: sql`r.static` }[mode];
  const leaving = sql`rules r where r.rule_set_id = ${ruleSetId} and ${replaced}
    and not exists (select from incoming i where i.fingerprint = r.fingerprint)`;
  const ordered = { add: sql`false`, replace: sql`i.static is not true`, static: sql`true` }[mode];
  const result = await compare(tx, leaving, ordered);
  if (mode === "replace" && result.added + result.unchanged === 0) throw new Refusal("rule.empty_file");
  if (mode !== "static") await checkRoom(tx, ruleSetId, result.added - result.removed);

  if (!merge.dryRun && changesRules(result)) {
    await tx.execute(sql`delete from ${leaving}`);
    await write(tx, merge, result.reordered ? ordered : sql`false`);
    if (mode === "static") await checkRoom(tx, ruleSetId, 0);
    // Without statistics, the planner would sort the whole set for every page that is read of it.
    if (result.added > 10 * BATCH) await tx.execute(sql`analyze (skip_locked) rules (id, rule_set_id, active)`);
  }
  await tx.execute(sql`drop table staged, incoming`);
  return result;
}

async function stage(tx: Database, lines: RuleLines): Promise<void> {
  await tx.execute(sql`create temporary table staged
    (place int, ptype text, "values" text[], fingerprint text) on commit drop`);
  let batch: object[] = [];
  async function flush(): Promise<void> {
    await tx.execute(
      sql`insert into staged select * from json_populate_recordset(null::staged, ${JSON.stringify(batch)})`,
    );
    batch = [];
  }
  let place = 0;
  for await (const line of lines) {
    if (++place > RULES_LIMIT) throw new Refusal("rule.too_many");
    const row = { place, ptype: line.ptype, values: line.values, fingerprint: fingerprint(line) };
    if (batch.push(row) === BATCH) await flush();
  }
  await flush();
}

async function compare(tx: Database, leaving: SQL, ordered: SQL): Promise<ImportResult> {
  const sample = (from: SQL) =>
    sql`(select coalesce(json_agg(line), '[]') from (select ptype, "values" from ${from} limit ${SAMPLE}) line)`;
  // New rules go last, so the order is wrong if a rule that stays comes after a new one, or after a later one.
  const { rows } = await tx.execute<Pick<ImportResult, keyof ImportResult>>(sql`select
      count(*) filter (where id is null)::int as added,
      (select count(*)::int from ${leaving}) as removed,
      count(id)::int as unchanged,
      count(*) filter (where not active)::int as inactive,
      exists (select from (
        select id, lag(coalesce(id, ${Number.MAX_SAFE_INTEGER})) over (order by place) as previous
        from incoming i where ${ordered}) pair where id < previous) as reordered,
      json_build_object(
        'added', ${sample(sql`incoming where id is null order by place`)},
        'removed', ${sample(sql`${leaving} order by r.id`)}) as sample
    from incoming`);
  return only(rows);
}

/** Puts the new rules, and those that are `moving`, at the end in the list's order. */
async function write(tx: Database, { ruleSetId, mode, author }: Merge, moving: SQL): Promise<void> {
  await tx.execute(sql`insert into rules (rule_set_id, ptype, "values", fingerprint, static, author)
    select ${ruleSetId}, ptype, "values", fingerprint, ${mode === "static"}, ${author}
    from incoming i where i.id is null or ${moving} order by place
    on conflict (rule_set_id, fingerprint) do update
    set id = excluded.id, static = excluded.static, active = rules.active or excluded.static`);
}
