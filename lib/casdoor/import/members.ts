import { idsByName } from "@/lib/roles/ids-by-name";
import { skip, type Step } from "./put-object";
import { listOf, textOf } from "./read-file";
import { rowKey } from "./run";
import type { Named } from "./sections";

const KINDS = { users: "user", groups: "group", roles: "role" } as const;

/**
 * Keeps the users, groups and roles of a row that exist, beside those it has already: an import removes no one.
 * `patterns` lets `*` and `org/*` through. `whole` refuses a row that names a group or role which was skipped.
 */
export async function repairMembers(row: Named, step: Step, { patterns = false, whole = false } = {}): Promise<void> {
  const { run, id, existing, warn } = step;
  const prefix = `${id.owner}/`;
  for (const [field, kind] of Object.entries(KINDS)) {
    if (!Array.isArray(row[field])) continue;
    const written = listOf(row[field]).map(textOf).filter(Boolean);
    const names = written.filter((text) => text.startsWith(prefix)).map((text) => text.slice(prefix.length));
    const found = await idsByName(run.ctx, run.actor, run.orgIds.get(id.owner) ?? "", kind, names);
    const kept = written.filter((text) => {
      if (patterns && (text === "*" || text === `${prefix}*`)) return true;
      if (text.startsWith(prefix) && found.has(text.slice(prefix.length))) return true;
      if (whole && kind !== "user" && run.met.get(rowKey(field, text)) === false) {
        throw skip(`It names the ${kind} ${text}, which could not be imported.`);
      }
      if (text.endsWith("*")) warn(`"${text}" in ${field} is left out: only a permission can name all of its own.`);
      else if (text.includes("/")) warn(`"${text}" is left out: there is no such ${kind} in ${id.owner}.`);
      else warn(`"${text}" in ${field} granted nothing in Casdoor, and is left out. Write "${prefix}${text}".`);
      return false;
    });
    row[field] = [...new Set([...listOf(existing?.[field]), ...kept])];
  }
}

/** Puts each row after the rows that it `needs`. A circle is cut where it closes. */
export function inDependencyOrder(rows: Named[], needs: (row: Named) => string[]): Named[] {
  const byId = new Map(rows.toReversed().map((row) => [`${textOf(row.owner)}/${row.name}`, row]));
  const entered = new Set<Named>();
  const ordered = new Set<Named>();
  const stack = rows.toReversed();
  for (let row; (row = stack.at(-1));) {
    if (entered.has(row)) ordered.add(stack.pop() ?? row);
    else {
      entered.add(row);
      const waiting = needs(row).flatMap((id) => byId.get(id) ?? []);
      stack.push(...waiting.filter((needed) => !entered.has(needed)));
    }
  }
  return [...ordered];
}
