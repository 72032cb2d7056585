import { expect, test } from "vitest";
import { Enforcer, parseModel } from "@/lib/engine";
import { modelTemplates } from "./templates";

const reads = (...start) => [...start, "report", "read"];

/** A request that the example allows, then one that it refuses. */
const requests = {
  domains: [reads("ana", "north"), reads("ana", "south")],
  "domain-patterns": [reads("ana", "eu-west"), reads("ana", "us-east")],
  restful: [
    ["ana", "/orders/7", "GET"],
    ["ana", "/orders/7", "DELETE"],
  ],
  abac: [
    ["ana", { Owner: "ana" }, "read"],
    ["ben", { Owner: "ana" }, "read"],
  ],
  "abac-rules": [reads({ Age: 18 }), reads({ Age: 17 })],
};

test.each(modelTemplates)("the ready-made model $id is indexed, and decides its example", ({ id, text, example }) => {
  const model = parseModel(text);
  const enforcer = new Enforcer(model);
  for (const [ptype, ...values] of example.map((rule) => rule.split(", "))) enforcer.add(ptype, values);
  const asked = requests[id] ?? [reads("ana"), reads("ben")];
  expect(asked.map((request) => enforcer.enforce(request))).toEqual([true, false]);
  expect(model.indexing.indexed).toBe(true);
});
