import { createHash } from "node:crypto";
import { z } from "zod";
import { adapters, ruleSets } from "@/db/schema";
import { writePolicyFile } from "@/lib/engine/policy-file";
import { isRefusal } from "@/lib/refusal";
import { importRules } from "@/lib/rules/import-rules";
import { ruleSetNamed } from "@/lib/rules/open-rule-set";
import { adapterKind } from "../adapters";
import { enforcerKind } from "../enforcers";
import { splitId } from "../shapes";
import { exists } from "./access";
import { putObjects, skip, type Importer } from "./put-object";
import { listOf, textOf } from "./read-file";
import { rowKey, type Run } from "./run";

const SECTION = "enforcerPolicies";

const enforcerImporter: Importer = {
  section: "enforcers",
  kind: enforcerKind,
  table: ruleSets,
  async repair(row, step) {
    const { run, id, warn } = step;
    const adapter = textOf(row.adapter).replace(`${id.owner}/`, "");
    if (adapter && !(await exists(step, "adapter", adapter))) {
      warn(`There is no adapter "${adapter}" in ${id.owner}, so it has none.`);
      row.adapter = "";
    }
    const label = `${id.owner}/${id.name}`;
    if (label in run.data.enforcerRules) return;
    warn(
      listOf(run.data.enforcerPolicies[label]).length > 0
        ? "Casdoor's file holds p rules only, so role links (g rules) may be missing."
        : "The file has no enforcerPolicies for it, so its rules may be missing.",
    );
  },
};

const ruleList = z.array(z.array(z.string()));

/** Each rule starts with its type. */
async function addRules(run: Run, label: string, rules: string[][]): Promise<void> {
  const { ctx, actor, reporter, start } = run;
  const keyOf = (rule: string[]): string =>
    rowKey(
      SECTION,
      createHash("sha256")
        .update(JSON.stringify([label, rule]))
        .digest("base64"),
    );
  const fresh = start ? rules.filter((rule) => !start.applied.has(keyOf(rule))) : rules;
  let added = 0;
  if (fresh.length > 0) {
    const id = splitId(label);
    if (!id) throw skip("Write the enforcer's id as owner/name.");
    const set = await ruleSetNamed(ctx, actor, id, "update");
    const lines = fresh.map(([ptype = "", ...values]) => ({ ptype, values }));
    ({ added } = await importRules(ctx, actor, set.id, writePolicyFile(lines)));
  }
  if (start) for (const rule of fresh) run.met.set(keyOf(rule), true);
  if (added > 0) reporter.add(SECTION, label, "created", `${added} of ${rules.length} rules are new.`, added);
  reporter.count(SECTION, "unchanged", rules.length - added);
}

export async function importEnforcers(run: Run): Promise<void> {
  await putObjects(run, { section: "adapters", kind: adapterKind, table: adapters });
  await putObjects(run, enforcerImporter);
  const { enforcerPolicies, enforcerRules } = run.data;
  for (const label of Object.keys({ ...enforcerPolicies, ...enforcerRules })) {
    const [policies, typed] = [enforcerPolicies, enforcerRules].map((all) => ruleList.safeParse(all[label] ?? []).data);
    try {
      if (!policies || !typed) throw skip("Write its rules as lists of text.");
      await addRules(run, label, [...policies.map((rule) => ["p", ...rule]), ...typed]);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      // All of an enforcer's rules or none, since the one left out might be a deny.
      run.reporter.add(SECTION, label, "skipped", error.message, listOf(enforcerPolicies[label]).length || 1);
    }
  }
}
