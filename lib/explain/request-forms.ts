import type { Enforcer } from "@/lib/engine";
import { DEFAULT_MODEL, SCOPED_MODEL } from "@/lib/policies/permission-rules";
import type { Policy } from "@/lib/policies/policy";
import type { Selection } from "@/lib/policies/select";
import type { RequestField } from "./schemas";
import { containing, permissionValues, ruleValues } from "./suggestions";

export interface RequestForm {
  /** The field names of each length of request that can be answered. */
  shapes: string[][];
  fields: RequestField[];
}

const LABELS = new Map([
  ["sub", "Subject"],
  ["dom", "Scope"],
  ["obj", "Resource"],
  ["act", "Action"],
]);

export function permissionForm(policy: Policy, selection: Selection, texts: string[]): RequestForm {
  const models = selection.groups.flatMap((group) => {
    if (group.modelId === null) return [DEFAULT_MODEL, SCOPED_MODEL];
    const [id = ""] = group.permissionIds();
    const permission = policy.permissions.get(id);
    return permission ? group.enforcersFor(permission).map(({ model }) => model) : [];
  });
  const all = (models.length > 0 ? models : [DEFAULT_MODEL]).map(({ request }) => request);
  const shapes = all.filter((shape, index) => all.findIndex(({ length }) => length === shape.length) === index);
  const names = namesFor(shapes, texts);
  const [, resourceAt = -1, actionAt] = names.flatMap((name, index) => (name === "dom" ? [] : index));

  const fields = fieldsOf(names, texts, (name, index) => {
    const list = name === "dom" ? "scopes" : index === resourceAt ? "resources" : index === actionAt && "actions";
    return list ? permissionValues(policy, selection, list, texts[resourceAt] ?? "") : [];
  });
  return { shapes, fields };
}

export function ruleForm(enforcer: Enforcer, texts: string[]): RequestForm {
  const shapes = [enforcer.model.request];
  return { shapes, fields: fieldsOf(namesFor(shapes, texts), texts, (name) => ruleValues(enforcer, name)) };
}

/** A request that fits no model is still shown as it was made, since that may be why it was denied. */
function namesFor(shapes: string[][], texts: string[]): string[] {
  const fitting = texts.length === 0 ? shapes[0] : shapes.find(({ length }) => length === texts.length);
  return fitting ?? texts.map((_, index) => `Value ${index + 1}`);
}

function fieldsOf(
  names: string[],
  texts: string[],
  valuesOf: (name: string, index: number) => Iterable<string>,
): RequestField[] {
  return names.map((name, index) => {
    const text = texts[index] ?? "";
    return { name, label: LABELS.get(name) ?? name, text, suggestions: containing(valuesOf(name, index), text) };
  });
}
