import type { Deciding, Only, PermissionGroup } from "@/lib/policies/permission-group";
import { ROLE_PREFIX } from "@/lib/policies/directory";
import type { Policy } from "@/lib/policies/policy";
import { requestRefusal, type Selection } from "@/lib/policies/select";
import { nothingAllows } from "./nearest";
import { permissionMisses } from "./permission-misses";
import { Question } from "./question";
import { requestText, type Explanation } from "./schemas";
import { pathText } from "./wording";

/** What `answer` says of each group, with the reasons. */
export function explainPermissions(
  policy: Policy,
  { groups, only }: Selection,
  request: readonly unknown[],
  now: number,
): Explanation[] {
  if (policy.directory.bars(request[0])) return groups.map(() => barred(requestText(request[0])));
  const question = new Question(policy, request, now);
  try {
    const found = groups.map((group) => group.deciding(request, now, only));
    const deny = found.find((deciding) => deciding?.permission.effect === "deny");
    return groups.map((group, index) => {
      const deciding = deny ?? found[index];
      return deciding ? decided(question, deciding) : unmatched(question, group, only);
    });
  } catch (error) {
    throw requestRefusal(error);
  }
}

function barred(subject: string): Explanation {
  let reason = `${subject} is disabled, and is denied everything.`;
  if (subject.startsWith("group:")) reason = `${subject} is disabled or does not exist.`;
  if (subject.startsWith(ROLE_PREFIX)) reason = `A subject cannot start with “${ROLE_PREFIX}”. Write it as org/name.`;
  return { allow: false, ground: null, via: [], reason, misses: [] };
}

function decided(question: Question, { permission, match }: Deciding): Explanation {
  const { id, name, effect } = permission;
  const answer = { allow: effect === "allow", ground: { kind: "permission", id, name } as const, misses: [] };
  if (!match) {
    return { ...answer, via: [], reason: `Permission ${name} denies everything, because its model cannot use it.` };
  }
  const { enforcer, rule } = match;
  const via = question.chainsFor(enforcer.model, enforcer.examine(question.request), rule).pathTo(permission);
  const through = via.length > 1 ? `, through ${pathText(via)}` : "";
  const reason = answer.allow
    ? `Permission ${name} allows this${through}.`
    : `Permission ${name} denies this${through}. A deny wins over every allow.`;
  return { ...answer, via, reason };
}

function unmatched(question: Question, group: PermissionGroup, only: Only | undefined): Explanation {
  const misses = permissionMisses(question, group, only);
  return { allow: false, ground: null, via: [], reason: nothingAllows("permission", misses), misses };
}
