import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { rules, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { loadPolicy } from "@/lib/policies/load-policy";
import { readHeads } from "@/lib/policies/read-revisions";
import { isRefusal } from "@/lib/refusal";
import { deleteRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { importRules } from "@/lib/rules/import-rules";
import { addRule, removeRule, replaceRule, setRuleActive } from "@/lib/rules/write-rules";
import { modelText, policyWorld } from "@/test/policy";
import { chooseEdit, rollDice } from "@/test/random-edits";
import { enforced, everyRequest, MODEL_TEXTS, NAMES } from "@/test/random-policy";
import { addRuleSet } from "@/test/rules";
import { restoreRevision } from "./restore-revision";

const granted = (policy) => everyRequest().filter((request) => enforced(policy, request));

function passRefusal(error) {
  if (!isRefusal(error)) throw error;
}

/** Edits, and now and then restores a random revision, whose `decisions` must then be back. */
async function checkRestores(w, seed, steps, edit, decisions) {
  const head = async () => (await readHeads(w.ctx.db, "id", [w.org.id]))[0].revision;
  const seen = [[await head(), await decisions()]];
  let undone = 0;
  for (const [step, dice] of rollDice(seed, steps).entries()) {
    const different = seen.filter(([, then]) => !isDeepStrictEqual(then, seen.at(-1)[1]));
    if (step % 5 === 4 && different.length > 0) {
      const [revision, expected] = different[dice[0] % different.length];
      undone++;
      await restoreRevision(w.ctx, system, { orgId: w.org.id, revision });
      expect(await decisions(), `step ${step}, revision ${revision}`).toEqual(expected);
    } else await edit(dice);
    seen.push([await head(), await decisions()]);
  }
  expect(undone).toBeGreaterThan(5);
}

test.each([1, 2])("restoring a revision restores what permissions decided (seed %i)", async (seed) => {
  const w = await policyWorld();
  await w.model("first", MODEL_TEXTS[0]);
  await w.model("second", MODEL_TEXTS[2]);
  const userIds = [];
  for (const name of NAMES) userIds.push((await w.user(name)).id);
  const group = await w.group("a", { userIds: userIds.slice(0, 2) });
  const role = await w.role("a", { groupIds: [group.id], userIds: userIds.slice(4) });
  await w.permission("a", { roleIds: [role.id], resources: ["doc"] });
  const accounts = async (db) =>
    JSON.stringify([
      await db.select({ name: users.name, disabled: users.disabled }).from(users).orderBy(users.id),
      await readHeads(db, "name", ["apex"]),
    ]);
  const original = await accounts(w.ctx.db);

  // A restore leaves accounts and the organization's name alone, so edits of those are tried and passed over.
  async function edit(dice) {
    const make = await chooseEdit(w, dice);
    let aboutPolicy = false;
    await w.ctx.db
      .transaction(async (db) => {
        await make({ ...w.ctx, db, enclosingChange() {} });
        aboutPolicy = (await accounts(db)) === original;
        db.rollback();
      })
      .catch((error) => error.message === "Rollback" || passRefusal(error));
    if (aboutPolicy) await make(w.ctx);
  }

  await checkRestores(w, seed, 70, edit, async () => ({
    held: await w.ctx.policies.read(w.org.id, 0, granted),
    loaded: granted(await loadPolicy(w.ctx.db, w.org.id, Date.now)),
  }));
});

test.each([1, 2])("restoring a revision restores what rules decided, by their order (seed %i)", async (seed) => {
  const w = await policyWorld();
  const text = modelText({
    p: "sub, obj, act, eft",
    e: "priority(p.eft) || deny",
    m: "g(r.sub, p.sub) && r.obj == p.obj",
  });
  const { id } = await addRuleSet(w.ctx, w.org, "wiki", { text });
  const lines = [
    ...["ana", "bo", "staff"].flatMap((who) => ["allow", "deny"].map((effect) => ["p", who, "doc", "read", effect])),
    ...["ana", "bo"].map((who) => ["g", who, "staff"]),
  ];

  async function edit(dice) {
    const pick = (list) => list[dice.pop() % list.length];
    const rule = ([ptype, ...values] = pick(lines)) => ({ ptype, values });
    const stored = pick(await w.ctx.db.select().from(rules).orderBy(rules.id))?.id ?? 0;
    const csv = Array.from({ length: 5 }, () => pick(lines).join(", ")).join("\n");
    await pick([
      ...Array(3).fill(() => addRule(w.ctx, system, id, rule())),
      ...Array(3).fill(() => importRules(w.ctx, system, id, csv, { mode: pick(["add", "replace"]) })),
      ...Array(2).fill(() => setRuleActive(w.ctx, system, id, stored, pick([true, false, false]))),
      ...Array(2).fill(() => replaceRule(w.ctx, system, id, stored, rule())),
      ...Array(2).fill(() => removeRule(w.ctx, system, id, stored)),
      () => deleteRuleSet(w.ctx, system, id),
    ])().catch(passRefusal);
  }

  await checkRestores(w, seed, 60, edit, async () => {
    const requests = ["ana", "bo", "staff"].map((who) => [who, "doc", "read"]);
    const { data, code } = await w.call(w.app, "/api/batch-enforce?enforcerId=acme/wiki", requests);
    return { data, code, rules: await w.ctx.db.select().from(rules).orderBy(rules.id) };
  });
});
