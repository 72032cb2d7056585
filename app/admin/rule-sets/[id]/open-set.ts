import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import type { Actor } from "@/lib/access/actor";
import { can, type Action } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { parseModel, type Model } from "@/lib/engine";
import { getOrganization } from "@/lib/organizations/read-organizations";
import { getRuleSet, type RuleSetDetails } from "@/lib/rule-sets/read-rule-sets";
import { listRules } from "@/lib/rules/read-rules";

export interface SetPageProps {
  params: Promise<{ id: string }>;
  searchParams: Promise<Record<string, unknown>>;
}

/** One type of row that the model takes: `p`, `g`, `g2`… */
export interface Kind {
  ptype: string;
  columns: readonly string[];
  count: number;
}

export interface OpenSet {
  ctx: Context;
  actor: Actor;
  set: RuleSetDetails;
  model: Model;
  kinds: Kind[];
  orgName: string;
  /** `org/name`, as the API names the set. */
  apiId: string;
  may(action: Action): boolean;
}

export async function openSet({ params }: SetPageProps): Promise<OpenSet> {
  const { ctx, actor } = await signedIn();
  const set = await forPage(getRuleSet(ctx, actor, (await params).id));
  const org = await forPage(getOrganization(ctx, actor, set.orgId));
  const model = parseModel(set.model.text);
  const kinds = await Promise.all(
    [...model.columns].map(async ([ptype, columns]) => {
      const { total } = await forPage(listRules(ctx, actor, set.id, { q: "", page: 1, pageSize: 1, ptype }));
      return { ptype, columns, count: total };
    }),
  );
  const may = (action: Action) => can(ctx, actor, set.orgId, "rule-set", action);
  return { ctx, actor, set, model, kinds, orgName: org.name, apiId: `${org.name}/${set.name}`, may };
}
