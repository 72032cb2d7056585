import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { builtIns } from "./functions/built-ins";
import { Regexes } from "./functions/regex";
import { Enforcer, parseModel } from "./index";
import { readPolicyFile } from "./policy-file";

const folder = resolve(import.meta.dirname, "../../../shared/casbin-cases");
const cases = (file) => JSON.parse(readFileSync(resolve(folder, file), "utf8"));

if (!existsSync(folder)) {
  console.warn(`Casbin's conformance cases are not in ${folder}, so they were not run.`);
  test.skip("Casbin's conformance cases (absent)");
} else {
  describe.each([{ scan: false }, { scan: true }])("with %o", (options) => {
    test.each([...cases("cases.json"), ...cases("real-world.json")])("$name", async ({ model, policy, requests }) => {
      const enforcer = new Enforcer(parseModel(model), options);
      await enforcer.load(readPolicyFile(policy, enforcer.model));
      expect(requests.map((request) => ({ ...request, expected: enforcer.enforce(request.args) }))).toEqual(requests);
    });
  });

  const tools = { regexes: new Regexes(), now: Date.now };
  test.each(cases("functions.json"))("$fn $args", ({ fn, args, expected }) => {
    expect(builtIns[fn].call(tools, ...args)).toBe(expected);
  });
}
