import { eq } from "drizzle-orm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { policyTests, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { Enforcer, parseModel } from "@/lib/engine";
import { loadPolicy } from "@/lib/policies/load-policy";
import { isRefusal } from "@/lib/refusal";
import { modelText, policyWorld } from "@/test/policy";
import { chooseEdit, rollDice } from "@/test/random-edits";
import * as random from "@/test/random-policy";
import { comparePermissions } from "./compare-permissions";
import { compareRules } from "./compare-rules";
import { previewChange } from "./preview-change";
import { Tally } from "./tally";

const { enforced, everyRequest, MODEL_TEXTS, NAMES, NOW, policyOf } = random;

const without = (some, others) => some.filter((one) => !others.includes(one)).sort();

/** A complete preview is exactly the difference. Any other lists nothing that is not part of it. */
function expectDifference(preview, before, after, text, message = undefined) {
  for (const [listed, real] of [
    [preview.gained, without(after, before)],
    [preview.lost, without(before, after)],
  ]) {
    const texts = listed.map(text).sort();
    if (preview.complete) expect(texts, message).toEqual(real);
    else expect(real, message).toEqual(expect.arrayContaining(texts));
  }
}

const asText = ({ user, scope, resource, action }) => [user, scope, resource, action].filter(Boolean).join();
const requestsOf = (subject) => [
  ...everyRequest([subject]),
  ...everyRequest([subject]).map((r) => [r[0], "", ...r.slice(-2)]),
];
const granted = (policy, subject, as = subject) => [
  ...new Set(
    requestsOf(subject)
      .filter((request) => enforced(policy, request))
      .map(([, ...rest]) => [as, ...rest].filter(Boolean).join()),
  ),
];

test("comparing two policies agrees with asking both everything", async () => {
  let differences = 0;
  const property = fc.asyncProperty(
    random.randomDirectory({ models: false }),
    random.randomDelta({ models: false }),
    async (directory, delta) => {
      const policies = { before: policyOf(directory), after: policyOf(directory, delta) };
      const tally = new Tally(Infinity);
      await comparePermissions(
        policies,
        directory.users.put.map(({ id }) => id),
        NOW,
        tally,
      );
      const all = (policy) =>
        NAMES.filter((name) => policy.directory.users.named(name)).flatMap((name) => granted(policy, `acme/${name}`));
      expect(tally.complete).toBe(true);
      expectDifference(tally.result(), all(policies.before), all(policies.after), asText);
      differences += tally.result().gained.length;
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 150 });
  expect(differences).toBeGreaterThan(50);
});

test.each([
  [1, MODEL_TEXTS[3]],
  [2, MODEL_TEXTS[0]],
])("a preview foretells what saving a random edit does to decisions and tests (seed %i)", async (seed, text) => {
  const w = await policyWorld();
  const { ctx } = w;
  const orgId = w.org.id;
  await w.model("own", text);
  const [a, b] = [await w.user("a"), await w.user("b")];
  const group = await w.group("c", { userIds: [a.id] });
  const inner = await w.role("d", { userIds: [b.id], groupIds: [group.id] });
  const outer = await w.role("e", { includedRoleIds: [inner.id] });
  await w.permission("a", { roleIds: [outer.id], resources: random.RESOURCES });
  const tests = everyRequest(["acme/a", "acme/b", "group:acme/c"]).flatMap((request, index) =>
    request.includes("read")
      ? { orgId, name: `${index}`, selector: { kind: "all" }, request, expected: index % 4 === 0 }
      : [],
  );
  const state = async () => ({
    policy: await loadPolicy(ctx.db, orgId, Date.now),
    people: await ctx.db.select().from(users).where(eq(users.orgId, orgId)),
  });
  const subject = ({ policy, people }, id) => {
    const user = people.find((one) => one.id === id);
    return user && `${policy.directory.orgName}/${user.name}`;
  };
  const passing = ({ policy }) =>
    tests.filter(({ request, expected }) => enforced(policy, request) === expected).map(({ name }) => name);
  await ctx.db.insert(policyTests).values(tests);
  const seen = { complete: 0, broken: 0 };
  let before = await state();

  for (const [step, dice] of rollDice(seed, 50).entries()) {
    const edit = await chooseEdit(w, dice);
    const preview = await previewChange(ctx, system, orgId, edit, { listed: Infinity }).catch((error) => {
      if (!isRefusal(error)) throw error;
    });
    if (!preview) continue;
    await edit(ctx);
    const after = await state();
    const all = (side) =>
      side.people.flatMap(({ id }) =>
        granted(side.policy, subject(side, id), subject(after, id) ?? subject(before, id)),
      );
    // A renamed organization is no edit of its policy.
    if (before.policy.directory.orgName === after.policy.directory.orgName) {
      expectDifference(preview, all(before), all(after), asText, `step ${step}`);
    }
    const broken = preview.brokenTests.map(({ name }) => name).sort();
    expect(broken, `step ${step}`).toEqual(without(passing(before), passing(after)));
    if (preview.complete) seen.complete += preview.gained.length + preview.lost.length;
    seen.broken += broken.length;
    before = after;
  }
  expect(seen.complete).toBeGreaterThan(0);
  expect(seen.broken).toBeGreaterThan(0);
});

test("comparing two rule sets agrees with asking both everything", async () => {
  const text = modelText({
    p: "sub, obj, act, eft",
    e: "some(where (p.eft == allow)) && !some(where (p.eft == deny))",
    m: "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act",
  });
  const model = parseModel(text);
  const one = (...values) => fc.constantFrom(...values);
  const [people, roles] = [
    ["ana", "bo", "cy"],
    ["editor", "viewer"],
  ];
  const subjects = one(...people, ...roles);
  const rule = fc.oneof(
    fc
      .tuple(subjects, one("doc", "sheet"), one("read"), one("allow", "allow", "deny"))
      .map((values) => ({ ptype: "p", values })),
    fc.tuple(subjects, one(...roles)).map((values) => ({ ptype: "g", values })),
  );
  const allowed = (rules) => {
    const enforcer = new Enforcer(model);
    for (const { ptype, values } of rules) enforcer.add(ptype, values);
    const requests = people.flatMap((user) => ["doc", "sheet"].map((resource) => [user, resource, "read"]));
    return requests.filter((request) => enforcer.enforce(request)).map(String);
  };
  const set = (rules) => ({ id: "set", name: "set", modelText: text, model, rules });
  const few = fc.array(rule, { maxLength: 2 });

  const property = fc.asyncProperty(fc.array(rule), few, few, async (kept, removed, added) => {
    const [before, after] = [
      [...kept, ...removed],
      [...kept, ...added],
    ];
    const tally = new Tally(Infinity);
    await compareRules({ before: set(before), after: set(after) }, NOW, tally);
    const { gained, lost, complete } = tally.result();
    const ofPeople = (list) => list.filter(({ user }) => people.includes(user));
    expect(complete).toBe(true);
    expectDifference(
      { gained: ofPeople(gained), lost: ofPeople(lost), complete },
      allowed(before),
      allowed(after),
      asText,
    );
  });
  await fc.assert(property, { seed: 8, numRuns: 300 });
});
