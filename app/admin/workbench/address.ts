import type { Choice } from "@/components/ui/fields";
import { parseDecisionQuery } from "@/lib/casdoor/enforce";
import { playgroundHref, playgroundQuery, selectorParams, type SelectorParams } from "@/lib/explain/schemas";
import type { DecisionQuery } from "@/lib/policies/decide";
import { isRefusal } from "@/lib/refusal";

interface Address {
  params: SelectorParams;
  query: DecisionQuery;
  request: unknown[];
  problem?: string;
}

/** An address that cannot be read opens the organization's empty playground, and says why. */
export function readAddress(searchParams: unknown, orgName: string): Address {
  const fallback = { params: { owner: orgName }, query: parseDecisionQuery({ owner: orgName }), request: [] };
  const { request } = playgroundQuery.parse(searchParams);
  if (!request) return { ...fallback, problem: "The request in this address is not a JSON array of up to 20 values." };
  const given = Object.entries(selectorParams.parse(searchParams)).filter(([, value]) => value);
  if (given.length === 0) return { ...fallback, request };
  try {
    const params = Object.fromEntries(given);
    const { selector } = parseDecisionQuery(params);
    // A resource's selector names no organization.
    return { params, query: { selector: { orgName, ...selector } }, request };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { ...fallback, problem: `This address cannot be read. ${error.message}` };
  }
}

/** The organization's permissions, each rule set, and whatever narrower selector a link came with. */
export function targetsFor(
  orgName: string,
  ruleSetNames: string[],
  params: SelectorParams,
  selector: DecisionQuery["selector"],
): Choice[] {
  const target = (label: string, asked: SelectorParams): Choice => ({ label, value: playgroundHref(asked, []) });
  const targets = [
    target(`All permissions of ${orgName}`, { owner: orgName }),
    ...ruleSetNames.map((name) => target(`Rule set ${name}`, { enforcerId: `${orgName}/${name}` })),
  ];
  if (selector.kind === "permission") targets.push(target(`Permission ${selector.name}`, params));
  if (selector.kind === "model") targets.push(target(`Permissions under model ${selector.name}`, params));
  if (selector.kind === "resource") targets.push(target(`Permissions that list ${selector.resource}`, params));
  return targets;
}
