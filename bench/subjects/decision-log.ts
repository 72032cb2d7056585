import { z } from "zod";
import { addApplication, startGatehouse, type Gatehouse } from "../harness/gatehouse";
import { repliesPerSecond, type Call } from "../harness/http-load";
import { takeTurns, type Sample } from "../harness/measure";
import type { Comparison } from "../harness/report";
import { addRuleSet } from "../harness/rule-set";
import { questions, shapes, type Shape } from "../harness/shapes";

const RULES = 110_000;
const LOAD = { seconds: 2, connections: 32 };

const logReply = z.object({ data: z.array(z.unknown()), data2: z.object({ dropped: z.number() }) });

/** Sets up an organization that logs in this mode, and gives the load on it. */
async function organization(gatehouse: Gatehouse, shape: Shape, mode: "denials" | "off"): Promise<Sample> {
  await gatehouse.post("/api/add-organization", { owner: "admin", name: mode });
  await gatehouse.post(`/api/update-decision-log?owner=${mode}`, { mode });
  const authorization = await addApplication(gatehouse, mode, { name: mode, apiAccess: "decide" });
  const path = `/api/enforce?enforcerId=${await addRuleSet(gatehouse, mode, shape, RULES)}`;
  const headers = { authorization, "content-type": "application/json" };
  const calls = questions(shape, RULES, 10_000).map(({ args, allow }): Call => {
    const answer = `"data":[${allow}]`;
    return { path, headers, body: JSON.stringify(args), accepts: (reply) => reply.includes(answer) };
  });
  await gatehouse.post(path, calls[0]?.body);
  return () => repliesPerSecond(gatehouse, calls, LOAD);
}

export default async function* decisionLog(): AsyncGenerator<Comparison> {
  const shape = shapes.find(({ name }) => name === "RBAC");
  if (!shape) throw new Error("There is no RBAC shape.");
  const gatehouse = await startGatehouse();
  try {
    const logging = await organization(gatehouse, shape, "denials");
    const silent = await organization(gatehouse, shape, "off");
    await takeTurns(1, logging, silent);
    const [ours, value] = await takeTurns(7, logging, silent);

    // A log that dropped its entries would look cheap.
    const { data, data2 } = logReply.parse(JSON.parse(await gatehouse.page("/api/get-decision-log?owner=denials")));
    if (data.length === 0 || data2.dropped > 0) throw new Error(`The log dropped ${data2.dropped} or wrote nothing.`);

    const measure = "`/api/enforce`, logging every denial";
    yield { measure, unit: "per second", ours, peer: { name: "log off", value }, bar: { costs: 1.1 } };
  } finally {
    await gatehouse.stop();
  }
}
