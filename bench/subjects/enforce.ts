import { addApplication, startGatehouse } from "../harness/gatehouse";
import { repliesPerSecond, type Call } from "../harness/http-load";
import { takeTurns } from "../harness/measure";
import { startServer } from "../harness/process";
import type { Comparison } from "../harness/report";
import { addRuleSet } from "../harness/rule-set";
import { questions, shapes } from "../harness/shapes";

const RULES = 110_000;
const LOAD = { seconds: 1, connections: 32 };

export default async function* enforce(): AsyncGenerator<Comparison> {
  const echo = await startServer(["bench/dist/echo.js"]);
  const gatehouse = await startGatehouse();
  try {
    await gatehouse.post("/api/add-organization", { owner: "admin", name: "acme" });
    const authorization = await addApplication(gatehouse, "acme", { apiAccess: "decide" });

    for (const shape of shapes) {
      const path = `/api/enforce?enforcerId=${await addRuleSet(gatehouse, "acme", shape, RULES)}`;
      const decisions = questions(shape, RULES, 10_000).map(({ args, allow }): Call => {
        const answer = `"data":[${allow}]`;
        const headers = { authorization, "content-type": "application/json" };
        return { path, headers, body: JSON.stringify(args), accepts: (reply) => reply.includes(answer) };
      });
      const echoes = decisions.map((call): Call => ({ ...call, accepts: (reply) => reply === call.body }));
      const sides = [
        () => repliesPerSecond(gatehouse, decisions, LOAD),
        () => repliesPerSecond(echo, echoes, LOAD),
      ] as const;

      // The rule set loads on first use, and both servers warm up.
      await gatehouse.post(path, decisions[0]?.body);
      await takeTurns(1, ...sides);
      const [ours, value] = await takeTurns(5, ...sides);
      const measure = `\`/api/enforce\`, 110,000 rules, ${shape.name}`;
      yield { measure, unit: "per second", ours, peer: { name: "`node:http` echo", value }, bar: { better: 0.5 } };
    }
  } finally {
    await Promise.all([gatehouse.stop(), echo.stop()]);
  }
}
