import { eq } from "drizzle-orm";
import { ruleSets } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { inOrganization, type DecisionQuery } from "@/lib/policies/decide";
import { select } from "@/lib/policies/select";
import { isRefusal } from "@/lib/refusal";
import { explain } from "./explain";
import { nearest } from "./nearest";
import { permissionForm, ruleForm, type RequestForm } from "./request-forms";
import { requestText, type Explanation } from "./schemas";
import { suggestUsers } from "./suggestions";

export interface Playground extends RequestForm {
  org: { id: string; name: string };
  ruleSetNames: string[];
  /** Absent until enough of the request is filled in, and when the model refuses it. */
  answer?: { explanation: Explanation; revision: number };
  /** What is wrong with the request itself. */
  problem?: string;
}

/** All that the playground shows for a request, which may be half typed. */
export async function openPlayground(
  ctx: Context,
  actor: Actor,
  query: DecisionQuery,
  request: readonly unknown[],
): Promise<Playground> {
  const orgId = await inOrganization(ctx, actor, query, (id) => id);
  for (const shown of ["user", "permission", "rule-set"] as const) authorize(ctx, actor, orgId, shown, "read");
  const { selector } = query;
  const texts = request.map(requestText);
  const [subject = ""] = texts;

  const { org, isRole } = await ctx.policies.read(orgId, 0, ({ directory: { orgName, roles } }) => ({
    org: { id: orgId, name: orgName },
    isRole: subject.startsWith(`${orgName}/`) && roles.named(subject.slice(orgName.length + 1)) !== undefined,
  }));
  const form = await (selector.kind === "rule-set"
    ? ctx.policies.readRuleSet(orgId, selector, 0, ({ enforcer }) => ruleForm(enforcer, texts))
    : ctx.policies.read(orgId, 0, (policy) => permissionForm(policy, select(policy, selector), texts)));
  const sets = await ctx.db
    .select({ name: ruleSets.name })
    .from(ruleSets)
    .where(eq(ruleSets.orgId, orgId))
    .orderBy(ruleSets.name);
  const playground: Playground = { ...form, org, ruleSetNames: sets.map(({ name }) => name) };

  const [first] = form.fields;
  if (first && selector.kind !== "rule-set") {
    first.suggestions = await suggestUsers(ctx.db, org, subject);
    const known = isRole || first.suggestions[0]?.value === subject || /^(group:|\{|$)/.test(subject);
    if (!known) playground.problem = `No user is called “${subject}”. Users are written as ${org.name}/name.`;
  }
  if (texts.length === 0 || texts.filter(Boolean).length < Math.min(2, texts.length)) {
    return { ...playground, problem: undefined };
  }
  if (!form.shapes.some(({ length }) => length === texts.length)) {
    playground.problem = `No model here takes a request of ${texts.length} values.`;
  }

  try {
    const { answers, revision } = await explain(ctx, actor, query, request);
    return { ...playground, answer: { explanation: asOne(answers), revision } };
  } catch (error) {
    if (!isRefusal(error, "input.invalid")) throw error;
    return { ...playground, problem: error.message };
  }
}

/** Reads the entries as an SDK does: any yes is a yes. */
function asOne(entries: Explanation[]): Explanation {
  const decided = entries.find(({ allow, ground }) => allow || ground);
  if (decided) return decided;
  const misses = nearest(entries.flatMap((entry) => entry.misses));
  const closest = entries.find((entry) => entry.misses[0] === misses[0]);
  // The page lists the misses, so its summary does not repeat the first.
  const summary = misses[0] ? closest?.reason.replace(` ${misses[0].reason}`, "") : closest?.reason;
  return { allow: false, ground: null, via: [], misses, reason: summary ?? "There are no permissions to ask." };
}
