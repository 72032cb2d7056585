import type { Permission } from "@/db/schema";
import { isEngineError, Pace, ruleChecker, type Model } from "@/lib/engine";
import { Directory } from "@/lib/policies/directory";
import { permissionRules } from "@/lib/policies/permission-rules";

export interface Misfit {
  /** The permission's field that is at fault. */
  field: string;
  reason: string;
}

/** Returns a function that says why a permission cannot be decided under the model, or nothing when it can. */
export function misfitFinder(model: Model): (permission: Permission) => Promise<Misfit | undefined> {
  const check = ruleChecker(model, 1);
  const pace = new Pace();
  const directory = new Directory();
  directory.orgName = "org";
  directory.users.put({ id: "user", name: "user", disabled: false, groupIds: [] });

  return async ({ id, name, effect, scopes, resources, actions, userPatterns, rolePatterns }) => {
    if (effect === "allow" && scopes.length > 0 && !model.policy.includes("dom")) {
      return { field: "scopes", reason: "It has scopes, and the model's p line has no dom column to hold them." };
    }
    const sample = {
      ...{ id, name, effect, active: true, expiresAt: null, modelId: null, adapter: "" },
      ...{ userIds: ["user"], groupIds: [], roleIds: [], patterns: [...userPatterns, ...rolePatterns] },
    };
    // Columns are checked one by one, so each value need only appear once, not in every combination.
    for (let index = 0; index < Math.max(scopes.length, resources.length, actions.length); index++) {
      const one = (list: string[]) => (list.length > 0 ? [list[index % list.length] ?? ""] : []);
      const part = { ...sample, scopes: one(scopes), resources: one(resources), actions: one(actions) };
      try {
        for (const row of permissionRules(part, model, directory)) check("p", row);
      } catch (error) {
        if (!isEngineError(error)) throw error;
        return { field: "modelId", reason: error.message };
      }
      if (pace.due) await pace.rest();
    }
    return undefined;
  };
}
