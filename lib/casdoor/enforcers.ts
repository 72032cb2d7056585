import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import type { Reference } from "@/lib/roles/schemas";
import { getRuleSetByName, listRuleSets, type RuleSetDetails } from "@/lib/rule-sets/read-rule-sets";
import { newRuleSet, ruleSetPatch } from "@/lib/rule-sets/schemas";
import { createRuleSet, deleteRuleSet, updateRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { checkOwner, resolveIds } from "./references";
import { checked, goObject, timeText, type ObjectKind } from "./shapes";

const text = z.string().optional();

const body = goObject({ owner: text, name: text, displayName: text, description: text, model: text, adapter: text });

type Body = z.infer<typeof body>;

function present(owner: string, ruleSet: RuleSetDetails): object {
  return {
    owner,
    name: ruleSet.name,
    createdTime: timeText(ruleSet.createdAt),
    displayName: ruleSet.displayName,
    description: ruleSet.description,
    model: `${owner}/${ruleSet.model.name}`,
    adapter: ruleSet.adapter ? `${owner}/${ruleSet.adapter}` : "",
    isStatic: ruleSet.static,
  };
}

async function translate(ctx: Context, actor: Actor, org: Reference, input: Body): Promise<object> {
  const { owner, model, adapter, ...fields } = input;
  checkOwner(org, owner);
  async function resolve(kind: "model" | "adapter", written: string | undefined): Promise<string | null | undefined> {
    if (written === "") return null;
    return written && (await resolveIds(ctx, actor, org, kind, [written]))?.[0];
  }
  const [modelId, adapterId] = [await resolve("model", model), await resolve("adapter", adapter)];
  return { ...fields, orgId: org.id, modelId, adapterId };
}

/** Casdoor's enforcer is our rule set. */
export const enforcerKind: ObjectKind<Body> = {
  noun: "enforcer",
  body,
  async list(ctx, actor, owner, query) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const page = await listRuleSets(ctx, actor, org.id, query);
    return { ...page, rows: page.rows.map((ruleSet) => present(owner, ruleSet)) };
  },
  async get(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    return present(owner, await getRuleSetByName(ctx, actor, org.id, name));
  },
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    await createRuleSet(ctx, actor, checked(newRuleSet, await translate(ctx, actor, org, input)));
  },
  async update(ctx, actor, { owner, name }, input) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const { id } = await getRuleSetByName(ctx, actor, org.id, name);
    return updateRuleSet(ctx, actor, id, checked(ruleSetPatch, await translate(ctx, actor, org, input)));
  },
  async remove(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    await deleteRuleSet(ctx, actor, (await getRuleSetByName(ctx, actor, org.id, name)).id);
  },
};
