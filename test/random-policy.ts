// Random policies held in memory, for quick property tests. ./random-edits goes through the database instead.
import fc from "fast-check";
import { ANY_GROUP } from "@/lib/policies/delta";
import { Policy } from "@/lib/policies/policy";
import { answer, select } from "@/lib/policies/select";
import { modelText, PATHS } from "./policy";

export const NOW = 1_000_000;
// Users, groups, roles and permissions draw on the same few names, so that they collide.
export const NAMES = ["a", "b", "c", "d", "e"];
export const RESOURCES = ["doc", "do*", "sheet"];
export const ACTIONS = ["read", "write"];
export const SCOPES = ["north", "south"];
export const MODEL_TEXTS = [
  PATHS,
  modelText({ m: "keyMatch(r.sub, p.sub) && r.obj == p.obj" }),
  modelText({ r: "sub, dom, obj, act", g: "_, _, _", m: "g(r.sub, p.sub, r.dom) && r.dom == p.dom && r.obj == p.obj" }),
  modelText({ m: "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act" }),
];

const idsOf = (kind) => NAMES.map((name) => `${kind}-${name}`);
const someOf = (kind, maxLength) => fc.subarray(idsOf(kind), { maxLength });
const mostly = (usual, ...rare) => fc.constantFrom(...Array(4 * rare.length).fill(usual), ...rare);
const scopes = fc.constantFrom([], [], [], ["north"], SCOPES);

function fieldsOf({ models = true }) {
  return {
    user: { disabled: mostly(false, true), groupIds: someOf("group", 2) },
    group: { enabled: mostly(true, false) },
    role: {
      ...{ userIds: someOf("user", 2), groupIds: someOf("group", 1), roleIds: someOf("role", 2) },
      ...{ enabled: mostly(true, false), scopes },
    },
    model: { text: fc.constantFrom(...MODEL_TEXTS) },
    permission: {
      ...{ userIds: someOf("user", 2), roleIds: someOf("role", 2), scopes },
      groupIds: fc.subarray([...idsOf("group"), ANY_GROUP], { maxLength: 1 }),
      patterns: mostly([], ["org/*"], ["*"]),
      resources: fc.subarray(RESOURCES, { minLength: 1 }),
      actions: fc.subarray(ACTIONS, { minLength: 1 }),
      effect: mostly("allow", "deny"),
      active: mostly(true, false),
      expiresAt: mostly(null, NOW - 1, NOW + 1),
      modelId: models ? fc.constantFrom(null, null, "model-a", "model-b") : fc.constant(null),
      adapter: mostly("", "other"),
    },
  };
}

function objects(kind, options) {
  return NAMES.map((name) =>
    fc
      .record(fieldsOf(options)[kind], { noNullPrototype: true })
      .map((fields) => ({ id: `${kind}-${name}`, name, ...fields })),
  );
}

/** The organization `acme` as one `PolicyDelta`. Ids read `user-a`. `{ models: false }` keeps to the default model. */
export function randomDirectory(options = {}) {
  const all = (kind) => fc.tuple(...objects(kind, options)).map((put) => ({ put }));
  return fc.record({
    orgName: fc.constant("acme"),
    ...{ users: all("user"), groups: all("group"), roles: all("role") },
    ...{ models: all("model"), permissions: all("permission") },
  });
}

/** A `PolicyDelta` that rewrites or removes one object of such a directory. */
export function randomDelta(options = {}) {
  const rewrite = (kind) => fc.oneof(...objects(kind, options)).map((object) => ({ [`${kind}s`]: { put: [object] } }));
  const remove = (kind) => fc.constantFrom(...idsOf(kind)).map((id) => ({ [`${kind}s`]: { removed: [id] } }));
  return fc.oneof(
    ...["user", "group", "role", "role", "permission", "permission", "model"].map(rewrite),
    fc.oneof(...["user", "group", "role", "permission"].map(remove)),
  );
}

export function policyOf(...deltas) {
  const policy = new Policy(() => NOW);
  for (const delta of deltas) Array.from(policy.apply(delta));
  return policy;
}

/** Every request that such a directory can tell apart, with and without a scope. */
export function everyRequest(subjects = NAMES.map((name) => `acme/${name}`)) {
  return subjects
    .flatMap((subject) => [[subject], ...SCOPES.map((scope) => [subject, scope])])
    .flatMap((start) => RESOURCES.flatMap((resource) => ACTIONS.map((action) => [...start, resource, action])));
}

/** What `/api/enforce` tells an SDK. */
export function enforced(policy, request, selector = { kind: "all" }) {
  return answer(policy, select(policy, selector), request, NOW).includes(true);
}
