import { Enforcer, Pace, RoleGraph } from "@/lib/engine";
import { answerByRules } from "@/lib/policies/select";
import type { RuleLine } from "@/lib/rules/schemas";
import { columnsOf, followsSubject, isLiteral } from "./model-traits";
import type { RuleSetContents } from "./read-rule-sets";
import type { AccessChange } from "./schemas";
import type { Tally } from "./tally";

interface Side extends RuleSetContents {
  enforcer: Enforcer;
  columns: number[];
}

/** What either side says about each subject, whatever the domain. */
interface Subjects {
  links: RoleGraph;
  roles: Set<string>;
  rules: Map<string, { side: Side; values: readonly string[] }[]>;
  /** The subjects of the rules that only one side has. */
  edited: Set<string>;
  /** Something changed that is not about one subject, such as a `g2` link. */
  everyone: boolean;
}

/** Asks a rule set, before and after, what its rules spell out for each subject that the change can reach. */
export async function compareRules(
  sets: { before: RuleSetContents | undefined; after: RuleSetContents | undefined },
  now: number,
  tally: Tally,
): Promise<void> {
  const [before, after] = [await compile(sets.before, now), await compile(sets.after, now)];
  const sides = [before, after].filter((side) => side !== undefined);
  const ruleSet = sides.at(-1)?.name;
  const narrow = sides.every(({ model }) => followsSubject(model));
  if (!sides.every(({ model }) => isLiteral(model) && model.effect !== "deny-override")) tally.complete = false;

  const { links, roles, rules, edited, everyone } = await indexSubjects(sides);
  // Where a rule's place can decide, moving one changes answers while both sides still have it.
  const ordered = sides.some(({ model }) => model.effect.endsWith("priority"));
  const reached =
    everyone || ordered || !narrow || before?.modelText !== after?.modelText
      ? [...rules.keys()]
      : [...edited].flatMap((subject) => [subject, ...links.membersOf(subject)]);
  const users = [...new Set(reached)].filter((subject) => !roles.has(subject)).sort();

  await tally.run(users, function* (user) {
    const asked = new Set<string>();
    for (const subject of narrow ? links.reach(user) : rules.keys()) {
      for (const { side, values } of rules.get(subject) ?? []) {
        const request = side.columns.map((column, field) => (field === 0 ? user : (values[column] ?? "")));
        const key = JSON.stringify(request);
        yield;
        if (asked.has(key)) continue;
        asked.add(key);
        const access = { ...describe(side, request), user, ruleSet };
        tally.compare(access, decider(before, request), decider(after, request));
      }
    }
  });
}

async function compile(set: RuleSetContents | undefined, now: number): Promise<Side | undefined> {
  if (!set) return undefined;
  const enforcer = new Enforcer(set.model, { now: () => now });
  await enforcer.load(set.rules);
  return { ...set, enforcer, columns: columnsOf(set.model) };
}

async function indexSubjects(sides: Side[]): Promise<Subjects> {
  const [links, roles, edited] = [new RoleGraph(), new Set<string>(), new Set<string>()];
  const subjects: Subjects = { links, roles, edited, rules: new Map(), everyone: false };
  const shared = ({ ptype, values }: RuleLine): boolean => sides.every(({ enforcer }) => enforcer.has(ptype, values));
  const pace = new Pace();
  for (const side of sides) {
    for (const rule of side.rules) {
      if (pace.due) await pace.rest();
      const { ptype, values } = rule;
      if (ptype !== "p" && ptype !== "g") {
        subjects.everyone ||= !shared(rule);
        continue;
      }
      const subject = values[ptype === "p" ? (side.columns[0] ?? 0) : 0] ?? "";
      const own = subjects.rules.get(subject) ?? [];
      subjects.rules.set(subject, own);
      if (!shared(rule)) edited.add(subject);
      if (ptype === "p") own.push({ side, values });
      else if (links.add(subject, values[1] ?? "")) roles.add(values[1] ?? "");
    }
  }
  return subjects;
}

function decider(side: Side | undefined, request: string[]): () => boolean {
  return () => side?.model.request.length === request.length && answerByRules(side.enforcer, request);
}

function describe({ model }: Side, request: string[]): Pick<AccessChange, "resource" | "action" | "scope"> {
  const dom = model.request.indexOf("dom");
  const [, resource = "", ...actions] = request.filter((_, field) => field !== dom);
  return { resource, action: actions.join(", "), ...(request[dom] && { scope: request[dom] }) };
}
