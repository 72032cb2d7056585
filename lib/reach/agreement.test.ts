import fc from "fast-check";
import { expect, test } from "vitest";
import {
  ACTIONS,
  enforced,
  everyRequest,
  NAMES,
  NOW,
  policyOf,
  randomDelta,
  randomDirectory,
  RESOURCES,
  SCOPES,
} from "@/test/random-policy";
import { whatCan } from "./what-can";
import { whoCan } from "./who-can";

const RUNS = { seed: 8, numRuns: 150 };

const policies = (options = {}) =>
  fc
    .tuple(randomDirectory(options), fc.array(randomDelta(options), { maxLength: 3 }))
    .map(([directory, edits]) => [directory, ...edits]);

function run(survey) {
  const access = [...survey.steps()].filter(Boolean);
  return { access, requests: access.map(({ request }) => request.join()).sort(), whole: survey.gaps.size === 0 };
}

const allowed = (policy, requests) =>
  requests
    .filter((request) => enforced(policy, request))
    .map(String)
    .sort();

test("who-can lists just the users that enforce allows, with just the permissions that allow them", () => {
  // The policy knows nothing of the last, whom only a pattern can reach.
  const names = [...NAMES, "stranger"];
  let listed = 0;
  fc.assert(
    fc.property(
      policies(),
      fc.constantFrom(...RESOURCES, "dossier"),
      fc.constantFrom(...ACTIONS),
      (deltas, resource, action) => {
        const policy = policyOf(...deltas);
        for (const scope of ["", ...SCOPES]) {
          const { access, requests } = run(whoCan(policy, names, { resource, action, scope }, NOW));
          const asked = names.map((name) => [`acme/${name}`, ...(scope ? [scope] : []), resource, action]);
          expect(requests).toEqual(allowed(policy, asked));
          for (const { request, reasons } of access) {
            const granting = NAMES.filter(
              (name) => policy.permissions.named(name) && enforced(policy, request, { kind: "permission", name }),
            );
            expect(reasons.map(({ permission }) => permission)).toEqual(granting.map((name) => `acme/${name}`));
          }
          listed += access.length;
        }
      },
    ),
    RUNS,
  );
  expect(listed).toBeGreaterThan(100);
});

test("who-can calls a list whole only if nobody has the access within a scope", () => {
  fc.assert(
    fc.property(policies(), (deltas) => {
      const policy = policyOf(...deltas);
      const { whole } = run(whoCan(policy, NAMES, { resource: "doc", action: "read", scope: "" }, NOW));
      const scoped = NAMES.flatMap((name) => SCOPES.map((scope) => [`acme/${name}`, scope, "doc", "read"]));
      if (whole) expect(allowed(policy, scoped)).toEqual([]);
    }),
    RUNS,
  );
});

test.each([false, true])("what-can lists only what enforce allows, and all of it when whole (models: %s)", (models) => {
  let listedWhole = 0;
  fc.assert(
    fc.property(policies({ models }), fc.constantFrom(...NAMES), (deltas, name) => {
      const policy = policyOf(...deltas);
      const { access, requests, whole } = run(whatCan(policy, { id: `user-${name}`, name }, NOW));
      const unlisted = [
        [`acme/${name}`, "dossier", "read"],
        [`acme/${name}`, "doc", "burn"],
      ];
      expect(access.filter(({ request }) => !enforced(policy, request))).toEqual([]);
      if (!models) expect(whole).toBe(true);
      if (!whole) return;
      expect(requests).toEqual(allowed(policy, [...everyRequest([`acme/${name}`]), ...unlisted]));
      listedWhole += requests.length;
    }),
    RUNS,
  );
  expect(listedWhole).toBeGreaterThan(20);
});
