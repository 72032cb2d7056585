import { isDeepStrictEqual } from "node:util";
import type { ChangedFact, Columns } from "./changed-facts";
import { factKind, ruleFacts } from "./kinds";
import type { FieldDifference, ObjectDifference } from "./schemas";

export type NameOf = (id: string) => string;

/** The columns that hold another object's id. */
export const REFERENCES = ["model_id", "adapter_id", "parent_id"];

/** In the order in which they are shown. */
const LABELS: Record<string, string> = {
  name: "Name",
  display_name: "Display name",
  description: "Description",
  effect: "Effect",
  resources: "Resources",
  actions: "Actions",
  scopes: "Scopes",
  user_patterns: "Any user",
  group_patterns: "Any group",
  role_patterns: "Any role",
  resource_type: "Resource type",
  enabled: "Enabled",
  approval: "Approval",
  expires_at: "Expires",
  model_id: "Model",
  adapter: "Adapter",
  adapter_id: "Adapter",
  parent_id: "Parent",
  type: "Type",
  static: "From a file",
  text: "Text",
};

/** Not worth a line when an object comes or goes. */
const USUAL: Columns = { enabled: true, approval: "approved", resource_type: "Custom", type: "Virtual", static: false };

/** Puts facts into words, gathered by the object they belong to. */
export function describeFacts(facts: ChangedFact[], nameOf: NameOf): ObjectDifference[] {
  const objects = new Map<string, ObjectDifference>();
  for (const fact of facts) {
    const { ownerId: id, key, before, after } = fact;
    const kind = factKind(fact.kind);
    const object = objects.get(id) ?? { kind: kind.owner, id, name: nameOf(id), verb: "changed", fields: [] };
    objects.set(id, object);

    if (kind.label === undefined) {
      object.name = String((after ?? before)?.name);
      if (!before || !after) object.verb = after ? "added" : "deleted";
      object.fields.unshift(...columnDifferences(before, after, nameOf));
      continue;
    }
    const code = kind === ruleFacts;
    let field = object.fields.find(({ label }) => label === kind.label);
    if (!field) object.fields.push((field = { label: kind.label, removed: [], added: [], code }));
    const [was, is] = [before, after].map((row) => row && (code ? ruleText(row) : nameOf(key)));
    if (is && was === is) field.added.push(`${is} (${before?.id === after?.id ? "set again" : "moved"})`);
    else {
      if (was) field.removed.push(was);
      if (is) field.added.push(is);
    }
  }
  return [...objects.values()].sort((a, b) => a.name.localeCompare(b.name));
}

function ruleText({ ptype, values, active, description }: Columns): string {
  const line = [ptype, ...(values as string[])].join(", ");
  return `${line}${active ? "" : " (off)"}${description ? ` # ${description as string}` : ""}`;
}

function columnDifferences(before: Columns | null, after: Columns | null, nameOf: NameOf): FieldDifference[] {
  return Object.entries(LABELS).flatMap(([column, label]) => {
    if (isDeepStrictEqual(before?.[column], after?.[column])) return [];
    if (!(before && after) && (column === "name" || (before ?? after)?.[column] === USUAL[column])) return [];
    const [was, is] = [words(column, before?.[column], nameOf), words(column, after?.[column], nameOf)];
    if (was.length + is.length === 0) return [];
    const [removed, added] = [without(was, is), without(is, was)];
    const reordered = removed.length + added.length === 0;
    return { label, removed: reordered ? was : removed, added: reordered ? is : added, code: column === "text" };
  });
}

function without(values: string[], others: string[]): string[] {
  const excluded = new Set(others);
  return values.filter((value) => !excluded.has(value));
}

function words(column: string, value: unknown, nameOf: NameOf): string[] {
  if (Array.isArray(value)) return value.map(String);
  if (typeof value === "boolean") return [value ? "yes" : "no"];
  if (typeof value !== "string" || value === "") return [];
  if (REFERENCES.includes(column)) return [nameOf(value)];
  if (column === "expires_at") return [new Date(value).toUTCString()];
  return column === "text" ? value.split(/\r?\n/).filter((line) => line.trim() !== "") : [value];
}
