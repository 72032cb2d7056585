import { and, inArray, sql } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { policyFacts, users } from "@/db/schema";
import type { RecordedEvent } from "@/lib/changes/change";
import { events } from "@/lib/changes/events";
import type { RuleLine } from "@/lib/rules/schemas";
import type { RecordedRule } from "@/lib/rules/write-rules";
import type { Edits, PolicyDelta, PolicyUser, RuleEdit } from "./delta";
import {
  readGroups,
  readModels,
  readPermissions,
  readRoles,
  readRuleSets,
  readUsers,
  userMatters,
} from "./read-objects";

const USER_FIELDS = ["name", "disabled", "addedGroups", "removedGroups"];

function addsUser({ event }: RecordedEvent): boolean {
  return event === "add-user" || event === "signup";
}

function removes({ event }: RecordedEvent): boolean {
  return event === "delete-enforcer" || event === `delete-${events[event].object}`;
}

function changes({ event, before, after }: RecordedEvent, fields: string[]): boolean {
  if (!before || !after) return event === `update-${events[event].object}`;
  return fields.some((field) => Reflect.get(before, field) !== Reflect.get(after, field));
}

/** Whether the event can change a decision. */
export function touchesPolicy(recorded: RecordedEvent): boolean {
  const { object } = events[recorded.event];
  // Decisions read the clock, so this event only tells of what has happened already.
  if (recorded.event === "expire-permission") return false;
  if (recorded.event === "import-init-data" || recorded.event === "rollback-policy") return true;
  if (object === "user") return addsUser(recorded) || removes(recorded) || changes(recorded, USER_FIELDS);
  if (object === "organization") return removes(recorded) || changes(recorded, ["name"]);
  return ["group", "role", "permission", "model", "rule-set", "adapter"].includes(object);
}

/**
 * The delta for one organization's events, or nothing when no decision can differ. Events only say which objects to
 * read: with the organization's head locked, their rows hold every earlier revision and this one.
 */
export async function deriveDelta(
  tx: Database,
  orgId: string,
  recorded: RecordedEvent[],
): Promise<PolicyDelta | undefined> {
  const about = (kind: string) => recorded.filter(({ event }) => events[event].object === kind);
  const idsOf = (some: RecordedEvent[]) => [...new Set(some.map(({ object }) => object.id))];

  async function editsOf<T>(kind: string, read: (tx: Database, orgId: string, ids: string[]) => Promise<T[]>) {
    const own = about(kind);
    return own.length > 0 ? edits(idsOf(own.filter(removes)), await read(tx, orgId, idsOf(own))) : undefined;
  }

  const groups = await editsOf("group", readGroups);
  const roles = await editsOf("role", readRoles);
  const permissions = await editsOf("permission", readPermissions);
  const models = await editsOf("model", readModels);

  const setEvents = about("rule-set").filter(({ event }) => event.endsWith("-enforcer"));
  const rules = about("rule-set")
    .filter(({ event }) => !event.endsWith("-enforcer"))
    .map(ruleEdit);
  // An adapter is only a name in its set's label, and a deleted one no longer says whose.
  const setIds = about("adapter").length > 0 ? undefined : idsOf(setEvents);
  const sets = setIds?.length === 0 ? [] : await readRuleSets(tx, orgId, setIds);

  // A node knows only the users who matter, so a delta brings along those it makes matter.
  const added = idsOf(about("user").filter(addsUser));
  const edited = idsOf(about("user").filter((event) => !addsUser(event)));
  const named = [...(roles?.put ?? []), ...(permissions?.put ?? [])].flatMap(({ userIds }) => userIds);
  const roleNames = roles?.put?.map(({ name }) => name) ?? [];
  const namesakes = sql`lower(${users.name}) = any(array(select lower(unnest(${sql.param(roleNames)}::text[]))))`;
  // A node leaves a deleted group's id on its members, who must not be members again just because it is restored.
  const restores = recorded.some(({ event }) => event === "rollback-policy");
  const revived = restores ? idsOf(recorded.filter(({ event }) => event === "add-group")) : [];
  const formerMembers = tx.select({ id: policyFacts.key }).from(policyFacts).where(among(policyFacts.ownerId, revived));
  const put: PolicyUser[] = [
    ...(revived.length > 0 ? await readUsers(tx, orgId, inArray(users.id, formerMembers)) : []),
    ...(added.length > 0 ? await readUsers(tx, orgId, and(among(users.id, added), userMatters)) : []),
    ...(edited.length + named.length > 0 ? await readUsers(tx, orgId, among(users.id, [...edited, ...named])) : []),
    ...(roleNames.length > 0 ? await readUsers(tx, orgId, namesakes) : []),
  ];

  const delta = {
    orgName: about("organization").findLast(({ event }) => event !== "rollback-policy")?.object.name,
    users: edits(idsOf(about("user").filter(removes)), put),
    groups,
    roles,
    permissions,
    models,
    ruleSets: edits(idsOf(setEvents.filter(removes)), sets),
    rules: rules.length > 0 ? rules : undefined,
  };
  return Object.values(delta).some(Boolean) ? delta : undefined;
}

function ruleEdit({ event, object, before, after }: RecordedEvent): RuleEdit {
  if (event === "import-policies") return { ruleSetId: object.id, reload: true };
  const keepsPlace = event === "enable-policy";
  return { ruleSetId: object.id, remove: activeLine(before), add: activeLine(after), keepsPlace };
}

function activeLine({ rule, active }: Partial<RecordedRule> = {}): RuleLine | undefined {
  return rule && active ? { ptype: rule[0], values: rule.slice(1) } : undefined;
}

function edits<T>(removed: string[], put: T[]): Edits<T> | undefined {
  return removed.length + put.length > 0 ? { removed, put } : undefined;
}
