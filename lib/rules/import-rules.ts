import type { Database } from "@/db/connect";
import type { RuleSet } from "@/db/schema";
import { system, type Actor } from "@/lib/access/actor";
import { change, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { ruleChecker, type PolicyRow } from "@/lib/engine";
import { blame } from "@/lib/engine/errors";
import { readPolicyFile, type FileSource } from "@/lib/engine/policy-file";
import { changesRules, mergeRules, type Merge, type RuleLines } from "./merge-rules";
import { lockRuleSet, writableSet } from "./open-rule-set";
import type { ImportOptions, ImportResult } from "./schemas";
import { ruleRefusal } from "./stored-rules";

/** Imports a policy.csv, all or nothing. The set is locked while the file is read, so it should be at hand. */
export function importRules(
  ctx: Context,
  actor: Actor,
  ruleSetId: string,
  file: FileSource | ((tx: Database) => FileSource),
  { mode = "add", dryRun = false }: Partial<ImportOptions> = {},
): Promise<ImportResult> {
  return change(ctx, actor, async (tx, record) => {
    const { set, model } = await writableSet(ctx, actor, tx, ruleSetId);
    const lines = readPolicyFile(typeof file === "function" ? file(tx) : file, model);
    return mergeInto(tx, record, set, { mode, dryRun, author: actor.name }, lines);
  });
}

/**
 * Makes a set's static rules equal to `rows`, in their order, within a `change()`. They are checked against the model
 * as that transaction has it. Ordinary rules stay, and one that `rows` lists becomes static.
 */
export async function setStaticRules(
  tx: Database,
  record: RecordEvent,
  ruleSetId: string,
  rows: Iterable<PolicyRow> | AsyncIterable<PolicyRow>,
): Promise<ImportResult> {
  const { set, model } = await lockRuleSet(tx, ruleSetId);
  const check = ruleChecker(model);
  async function* checked(): AsyncGenerator<PolicyRow> {
    for await (const row of rows) {
      try {
        check(row.ptype, row.values);
      } catch (error) {
        throw blame(error, "rule.invalid", { line: row.line });
      }
      yield row;
    }
  }
  return mergeInto(tx, record, set, { mode: "static", author: system.name }, checked());
}

async function mergeInto(
  tx: Database,
  record: RecordEvent,
  set: RuleSet,
  merge: Omit<Merge, "ruleSetId">,
  lines: RuleLines,
): Promise<ImportResult> {
  const result = await mergeRules(tx, { ...merge, ruleSetId: set.id }, lines).catch((error: unknown) => {
    throw ruleRefusal(error);
  });
  const { added, removed, unchanged, reordered } = result;
  if (!merge.dryRun && changesRules(result)) {
    record("import-policies", { object: set, after: { mode: merge.mode, added, removed, unchanged, reordered } });
  }
  return result;
}
