import type { MatcherTerm } from "@/lib/engine";
import { ANY_GROUP, type PolicyPermission } from "@/lib/policies/delta";
import type { Directory } from "@/lib/policies/directory";
import type { Chains } from "./chains";
import type { Question } from "./question";
import { requestText, type Fault, type Miss, type Step } from "./schemas";
import { listed, quoted, sentence, stepName } from "./wording";

export interface Shortfall {
  chains: Chains;
  /** The one term that is false. Without it, the permission matches and something else is wrong. */
  failed?: { term: MatcherTerm; fault: Fault };
  /** It has scopes, and its model has no place for one. */
  unscopable: boolean;
  /** It would match if the request had a scope, or had none. */
  wrongShape?: boolean;
}

const instant = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeStyle: "short", timeZone: "UTC" });

export function describeMiss(question: Question, permission: PolicyPermission, shortfall: Shortfall): Miss {
  const { id, name } = permission;
  const { failed } = shortfall;
  const miss = { ground: { kind: "permission", id, name } as const, term: failed?.term.text ?? null };
  const lapse = lapseOf(permission, question.now);
  const also = lapse ? ` The permission also ${lapse}.` : "";

  if (failed) {
    const { reason, ...rest } = describeTerm(question, permission, shortfall.chains, failed);
    return { ...miss, ...rest, reason: reason + also };
  }
  const via = shortfall.chains.pathTo(permission);
  const scoping = scopingOf(permission, shortfall);
  if (scoping) return { ...miss, via, fault: "scope", reason: `Permission ${name} ${scoping}.${also}` };
  const problem = lapse ?? "has a value that its model cannot use";
  return { ...miss, via, fault: "state", reason: `Permission ${name} would allow it, but it ${problem}.` };
}

function lapseOf({ active, expiresAt }: PolicyPermission, now: number): string | undefined {
  if (expiresAt !== null && expiresAt <= now) return `expired on ${instant.format(expiresAt)} UTC`;
  return active ? undefined : "is disabled or not approved";
}

function scopingOf({ scopes }: PolicyPermission, { unscopable, wrongShape }: Shortfall): string | undefined {
  if (unscopable) return "has scopes, but its model has no dom column, so it grants nothing";
  if (!wrongShape) return undefined;
  return scopes.length > 0
    ? `holds only in ${listed(scopes)}, and the request names no scope`
    : "has no scopes, so it answers only a request without one";
}

function describeTerm(
  { policy, request }: Question,
  permission: PolicyPermission,
  chains: Chains,
  { term, fault }: NonNullable<Shortfall["failed"]>,
): { fault: Fault; via: Step[]; reason: string } {
  const { name, actions, resources, scopes } = permission;
  const asked = request[term.fields[0] ?? 0];
  if (fault === "subject") {
    const blocked = chains.blockedPathTo(permission);
    if (blocked) {
      const reason = `Permission ${name} would allow it, but ${blocked.problem}.`;
      return { fault: "blocked", via: blocked.via, reason };
    }
    const holders = listed(holdersOf(policy.directory, permission));
    return { fault, via: [], reason: `Permission ${name} allows it for ${holders}, not for ${requestText(asked)}.` };
  }

  const via = chains.pathTo(permission);
  const last = via.at(-1);
  const holder = last?.kind === "role" || last?.kind === "group" ? stepName(last) : `user ${requestText(request[0])}`;
  const reasons: Partial<Record<Fault, string>> = {
    action: `${holder} may ${listed(actions)} this, not ${requestText(asked) || "an empty action"}`,
    resource: `${holder} may do this to ${listed(resources.map(quoted))}, not to ${quoted(asked)}`,
    scope: `${holder} may do this ${scopes.length > 0 ? `in ${listed(scopes)}` : "without a scope"}, not in ${quoted(asked)}`,
  };
  return { fault, via, reason: sentence(reasons[fault] ?? `permission ${name} needs ${term.text}, which is false`) };
}

function holdersOf({ orgName, users, groups, roles }: Directory, permission: PolicyPermission): string[] {
  return [
    ...permission.roleIds.flatMap((id) => roles.get(id) ?? []).map(({ name }) => `role ${name}`),
    ...permission.groupIds.flatMap((id) => groups.get(id) ?? []).map(({ name }) => `group ${name}`),
    ...(permission.groupIds.includes(ANY_GROUP) ? ["any group"] : []),
    ...permission.userIds.flatMap((id) => users.get(id) ?? []).map(({ name }) => `${orgName}/${name}`),
    ...permission.patterns.map((pattern) => `the subject ${quoted(pattern === "*" ? pattern : `${orgName}/*`)}`),
  ];
}
