import type { Policy } from "@/lib/policies/policy";
import { gapsInUsers } from "./gaps";
import { reasonsFor } from "./reasons";
import type { ReachQuestion } from "./schemas";
import type { Survey } from "./survey";

/** Asks the engine about each of these users, so the answer holds under any matcher that can read the request. */
export function whoCan(policy: Policy, names: readonly string[], question: ReachQuestion, now: number): Survey {
  const { resource, action, scope } = question;
  const gaps = new Set(gapsInUsers(policy, question, now));
  return {
    gaps,
    *steps() {
      for (const name of names) {
        const user = `${policy.directory.orgName}/${name}`;
        const request = scope ? [user, scope, resource, action] : [user, resource, action];
        const reasons = reasonsFor(policy, request, now, gaps);
        yield reasons.length > 0 ? { user, resource, action, scope, request, reasons } : undefined;
      }
    },
  };
}
