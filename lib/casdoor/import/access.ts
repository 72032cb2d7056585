import { groups, models, permissions, roles } from "@/db/schema";
import { idsByName } from "@/lib/roles/ids-by-name";
import { groupKind } from "../groups";
import { modelKind } from "../models";
import { permissionKind } from "../permissions";
import { roleKind } from "../roles";
import { splitId, timeText } from "../shapes";
import { inDependencyOrder, repairMembers } from "./members";
import { putObjects, skip, splitList, type Importer, type Step } from "./put-object";
import { listOf, textOf } from "./read-file";
import { readTime, rowKey, type Run } from "./run";
import type { Named } from "./sections";

export async function exists({ run, id }: Step, kind: "group" | "model" | "adapter", name: string): Promise<boolean> {
  return (await idsByName(run.ctx, run.actor, run.orgIds.get(id.owner) ?? "", kind, [name])).size > 0;
}

const groupImporter: Importer = {
  section: "groups",
  kind: groupKind,
  table: groups,
  async repair(row, step) {
    const parent = textOf(row.parentId).replace(`${step.id.owner}/`, "");
    if (!parent || parent === step.id.owner || (await exists(step, "group", parent))) return;
    step.warn(`There is no group "${parent}" to put it under, so it goes at the top.`);
    row.parentId = "";
  },
};

export function importGroups(run: Run): Promise<void> {
  const parent = ({ owner, parentId }: Named): string[] => [textOf(parentId), `${textOf(owner)}/${textOf(parentId)}`];
  return putObjects(run, groupImporter, inDependencyOrder(run.data.groups, parent));
}

export function importRoles(run: Run): Promise<void> {
  const included = (row: Named): string[] => [...splitList(textOf(row.roles)), ...listOf(row.roles).map(textOf)];
  const importer: Importer = { section: "roles", kind: roleKind, table: roles, repair: repairMembers };
  return putObjects(run, importer, inDependencyOrder(run.data.roles, included));
}

const modelId = (row: Named): string =>
  textOf(row.model).includes("/") ? textOf(row.model) : `${textOf(row.owner)}/${textOf(row.model)}`;

/** The model that every Casdoor ships, which decides as our default does. */
const STOCK_MODEL = "built-in/user-model-built-in";

/** Casdoor lets a row use another organization's model. Here each organization gets its own copy of that. */
export function importModels(run: Run): Promise<void> {
  const rows = [...run.data.models];
  const find = (id: string): Named | undefined => rows.find(({ owner, name }) => `${textOf(owner)}/${name}` === id);
  for (const user of [...run.data.permissions, ...run.data.enforcers]) {
    const model = find(modelId(user));
    if (!model || model.owner === user.owner) continue;
    const namesake = find(`${textOf(user.owner)}/${model.name}`);
    const name =
      namesake && namesake.modelText !== model.modelText ? `${textOf(model.owner)}-${model.name}` : model.name;
    user.model = `${textOf(user.owner)}/${name}`;
    if (!find(modelId(user))) rows.push({ ...model, owner: user.owner, name });
  }
  return putObjects(run, { section: "models", kind: modelKind, table: models }, rows);
}

async function repairModel(row: Named, step: Step): Promise<void> {
  if (!row.model) return;
  const id = modelId(row);
  const named = splitId(id);
  if (named?.owner === step.id.owner && (await exists(step, "model", named.name))) return;
  if (step.run.met.get(rowKey("models", id)) === false) throw skip(`Its model ${id} could not be imported.`);
  if (id !== STOCK_MODEL) step.warn(`There is no model ${id}, so it uses the default: exact match, with roles.`);
  row.model = "";
}

const restricts = ({ effect, resourceType, isEnabled }: Named): boolean =>
  isEnabled !== false && (textOf(effect).toLowerCase() === "deny" || resourceType === "Application");

export const permissionImporter: Importer = {
  section: "permissions",
  kind: permissionKind,
  table: permissions,
  restricts,
  async repair(row, step) {
    await repairMembers(row, step, { patterns: true, whole: restricts(row) });
    await repairModel(row, step);
    const expiry = readTime(textOf(row.expireTime));
    if (expiry) row.expireTime = timeText(expiry);
    const starred = [...(row.resourceType === "Application" ? [] : listOf(row.resources)), ...listOf(row.actions)];
    if (!row.model && starred.includes("*")) {
      step.warn('Under the default model, "*" as a resource or action is only that character, and not a wildcard.');
    }
  },
};
