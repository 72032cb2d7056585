import fc from "fast-check";
import { expect, test } from "vitest";
import { Enforcer, parseModel } from "@/lib/engine";
import { ANY_GROUP } from "@/lib/policies/delta";
import { answer, select } from "@/lib/policies/select";
import { modelText } from "@/test/policy";
import { enforced, everyRequest, NAMES, NOW, policyOf, randomDelta, randomDirectory } from "@/test/random-policy";
import { explainPermissions } from "./explain-permissions";
import { explainRules } from "./explain-rules";

const requests = everyRequest([...NAMES.map((name) => `acme/${name}`), "group:acme/a", "stranger"]);
const policies = fc.tuple(randomDirectory(), fc.array(randomDelta(), { maxLength: 3 }));
const explained = (policy, request, selector = { kind: "all" }) =>
  explainPermissions(policy, select(policy, selector), request, NOW);

/** Whether the directory links one step to the next. A permission's members are listed like a role's. */
function linked({ directory }, from, to) {
  const user = from.kind === "user" && directory.users.get(from.id);
  if (to.kind === "group") return user.groupIds.includes(to.id) && directory.groups.get(to.id).enabled;
  const target = to.kind === "role" ? directory.roles.get(to.id) : to;
  const members = target[`${from.kind}Ids`] ?? [];
  return target.enabled !== false && (members.includes(from.id) || members.includes(ANY_GROUP));
}

test("explanations agree with enforce, and name a permission and a path that really decide", () => {
  const seen = { allow: 0, deny: 0, chain: 0 };
  fc.assert(
    fc.property(policies, ([directory, edits]) => {
      const policy = policyOf(directory, ...edits);
      const selectors = [{ kind: "all" }, { kind: "resource", resource: "doc" }];
      for (const [index, request] of requests.entries()) {
        const selector = selectors[index % 5 === 0 ? 1 : 0];
        const entries = explained(policy, request, selector);
        expect(entries.map(({ allow }) => allow)).toEqual(answer(policy, select(policy, selector), request, NOW));

        for (const { allow, ground, via } of entries.filter(({ allow, ground }) => allow || ground)) {
          const permission = policy.permissions.get(ground.id);
          const alone = policy.groupOf(permission).verdict(request, NOW, (id) => id === ground.id);
          expect(alone).toBe(allow ? "allow" : "deny");
          const chain = permission.patterns.length > 0 || via.length === 0 ? via : [...via, permission];
          const holds = chain.slice(1).every((step, at) => linked(policy, chain[at], step));
          // A model without g compares names, so a role can match a subject that merely shares its name.
          if (policy.models.get(permission.modelId)?.text.includes("m = g(") !== false) expect(holds).toBe(true);
          seen[alone]++;
          if (via.length > 2) seen.chain++;
        }
      }
    }),
    { seed: 8, numRuns: 25 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});

test("mending the one thing that a miss names makes that permission allow the request", () => {
  const mends = {
    state: () => ({}),
    action: (request) => ({ actions: [request.at(-1)] }),
    resource: (request) => ({ resources: [request.at(-2)] }),
    scope: (request) => ({ scopes: request.length === 4 ? [request[1]] : [] }),
    subject: (request) => ({ userIds: [`user-${request[0].slice(-1)}`] }),
    blocked: (request) => mends.subject(request),
  };
  const faults = new Set();
  fc.assert(
    fc.property(
      randomDirectory({ models: false }),
      fc.shuffledSubarray(everyRequest(), { minLength: 25, maxLength: 25 }),
      (directory, some) => {
        const policy = policyOf(directory);
        for (const request of some) {
          for (const { ground, fault, term } of explained(policy, request).flatMap(({ misses }) => misses)) {
            // Adding or dropping a scope changes which roles are held, so it promises nothing.
            if (fault === "scope" && term === null) continue;
            const selector = { kind: "permission", name: ground.name };
            const mended = {
              ...policy.permissions.get(ground.id),
              active: true,
              expiresAt: null,
              ...mends[fault](request),
            };
            expect(enforced(policy, request, selector)).toBe(false);
            expect(enforced(policyOf(directory, { permissions: { put: [mended] } }), request, selector)).toBe(true);
            faults.add(fault);
          }
        }
      },
    ),
    { seed: 8, numRuns: 40 },
  );
  expect([...faults].sort()).toEqual(Object.keys(mends).sort());
});

test.each([
  "some(where (p.eft == allow))",
  "!some(where (p.eft == deny))",
  "some(where (p.eft == allow)) && !some(where (p.eft == deny))",
  "priority(p.eft) || deny",
])("a rule set's explanations agree with enforce under %s", async (e) => {
  const m = "g(r.sub, p.sub) && keyMatch(r.obj, p.obj) && r.act == p.act";
  const model = parseModel(modelText({ p: "sub, obj, act, eft", e, m }));
  const [name, action] = [fc.constantFrom(...NAMES), fc.constantFrom("read", "write")];
  const rule = fc.tuple(name, fc.constantFrom("doc", "do*", "sheet"), action, fc.constantFrom("allow", "deny"));
  const plain = everyRequest(NAMES).filter(({ length }) => length === 3);

  await fc.assert(
    fc.asyncProperty(fc.array(rule), fc.array(fc.tuple(name, name)), async (rules, links) => {
      const enforcer = new Enforcer(model);
      for (const values of rules) enforcer.add("p", values);
      for (const values of links) enforcer.add("g", values);
      for (const request of plain) {
        const { allow, ground, via } = await explainRules(enforcer, request);
        expect(allow).toBe(enforcer.enforce(request));
        if (!ground) continue;
        const names = via.map((step) => step.name);
        expect(enforcer.matches(request)).toContainEqual(ground.values);
        expect([names[0], names.at(-1), ground.values[3]]).toEqual([
          request[0],
          ground.values[0],
          allow ? "allow" : "deny",
        ]);
        expect(names.slice(1).every((role, at) => enforcer.has("g", [names[at], role]))).toBe(true);
      }
    }),
    { seed: 8, numRuns: 20 },
  );
});
