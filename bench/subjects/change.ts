import assert from "node:assert/strict";
import { loadOurs } from "../harness/engines";
import { takeTurns, type Sample } from "../harness/measure";
import type { Comparison } from "../harness/report";
import { policyText, shapes, type Shape } from "../harness/shapes";

const GRANTS = 2000;

/** Gives a new user a role and that role a new rule, then takes both back. A decision after each pair must see it. */
async function changing(shape: Shape, rules: number): Promise<Sample> {
  const engine = await loadOurs(shape, policyText(shape, rules));
  let serial = 0;
  return () => {
    const edits = Array.from({ length: GRANTS }, () => {
      const role = `group${(++serial * 7919) % (rules / 11)}`;
      const [user, unused] = [`newcomer${serial}`, 1_000_000 + serial];
      return { link: [user, role], rule: [role, ...shape.grant(unused)], request: [user, ...shape.use(unused, 0)] };
    });
    let time = 0;
    for (const { link, rule, request } of edits) {
      for (const action of ["add", "remove"] as const) {
        const start = performance.now();
        const changed = engine[action]("g", link) && engine[action]("p", rule);
        time += performance.now() - start;
        assert(changed && engine.enforce(request) === (action === "add"), `${action} had no effect`);
      }
    }
    return time / (GRANTS * 4);
  };
}

export default async function* change(): AsyncGenerator<Comparison> {
  for (const shape of shapes) {
    const [ours, value] = await takeTurns(15, await changing(shape, 110_000), await changing(shape, 1100));
    const measure = `One rule change, 110,000 rules, ${shape.name}`;
    yield { measure, unit: "ms", ours, peer: { name: "at 1,100 rules", value }, bar: { costs: 2 } };
  }
}
