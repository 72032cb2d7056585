import type { Model } from "@/lib/engine";
import type { PolicyPermission } from "@/lib/policies/delta";
import { DEFAULT_MODEL, permissionModel, SCOPED_MODEL } from "@/lib/policies/permission-rules";
import type { Policy } from "@/lib/policies/policy";
import { answer } from "@/lib/policies/select";
import { followsSubject, isLiteral } from "./model-traits";
import type { Tally } from "./tally";

interface Question {
  resource: string;
  action: string;
  scope: string;
  /** The names of the request's values. */
  columns: string[];
}

/** One side of a change: it says what is worth asking about a user, and answers as `/api/enforce` would. */
class Side {
  readonly #policy: Policy;
  readonly #now: number;
  readonly #models = new Map<string | null, { model: Model; literal: boolean }>();
  /** The permissions whose model may apply them to someone they do not name. */
  readonly #forAnyone: PolicyPermission[] = [];

  constructor(policy: Policy, now: number) {
    this.#policy = policy;
    this.#now = now;
    for (const group of policy.groups) {
      const text = group.modelId === null ? undefined : policy.models.get(group.modelId)?.text;
      const model = text === undefined ? undefined : permissionModel(text, policy.directory.orgName);
      if (!model) continue;
      this.#models.set(group.modelId, { model, literal: isLiteral(model) });
      if (followsSubject(model)) continue;
      for (const id of group.permissionIds()) {
        const permission = policy.permissions.get(id);
        if (permission?.active) this.#forAnyone.push(permission);
      }
    }
  }

  subjectOf(userId: string): string | undefined {
    const { users, orgName } = this.#policy.directory;
    const user = users.get(userId);
    return user && `${orgName}/${user.name}`;
  }

  /** Denies count too: one may cut a single resource out of a pattern. */
  *questions(userId: string, tally: Tally): Generator<Question> {
    const holdings = this.#policy.directory.holdingsOf(userId);
    const heldScopes = holdings.roles.flatMap((role) => role.scopes);
    for (const permission of [...this.#policy.permissionsInForce(userId, holdings, this.#now), ...this.#forAnyone]) {
      const own = this.#models.get(permission.modelId);
      const scoped = permission.scopes.length > 0;
      const columns = (own?.model ?? (scoped ? SCOPED_MODEL : DEFAULT_MODEL)).request;
      const scopes = scoped ? [...permission.scopes] : [""];
      if (own && !own.literal) {
        tally.complete = false;
        scopes.push(...heldScopes);
      }
      for (const scope of columns.includes("dom") ? scopes : [""]) {
        for (const resource of permission.resources) {
          for (const action of permission.actions) yield { resource, action, scope, columns };
        }
      }
    }
  }

  allows(subject: string | undefined, { resource, action, scope, columns }: Question): boolean {
    if (subject === undefined) return false;
    const values = [subject, resource, action];
    const request = columns.map((column) => (column === "dom" ? scope : (values.shift() ?? "")));
    return answer(this.#policy, { groups: this.#policy.groups }, request, this.#now).includes(true);
  }
}

/** Asks both policies everything that either offers these users. Neither may be edited meanwhile. */
export function comparePermissions(
  policies: { before: Policy; after: Policy },
  userIds: string[],
  now: number,
  tally: Tally,
): Promise<void> {
  const [before, after] = [new Side(policies.before, now), new Side(policies.after, now)];
  const named = userIds.map((id) => ({ id, user: after.subjectOf(id) ?? before.subjectOf(id) ?? "" }));
  named.sort((a, b) => (a.user < b.user ? -1 : 1));

  return tally.run(named, function* ({ id, user }) {
    const [was, is] = [before.subjectOf(id), after.subjectOf(id)];
    const asked = new Set<string>();
    for (const side of [before, after]) {
      for (const question of side.questions(id, tally)) {
        const { resource, action, scope, columns } = question;
        const key = JSON.stringify([resource, action, scope, columns.length, columns.indexOf("dom")]);
        yield;
        if (asked.has(key)) continue;
        asked.add(key);
        tally.compare(
          { user, resource, action, ...(scope && { scope }) },
          () => before.allows(was, question),
          () => after.allows(is, question),
        );
      }
    }
  });
}
