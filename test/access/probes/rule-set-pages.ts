import { system } from "@/lib/access/actor";
import { addRule } from "@/lib/rules/write-rules";
import { addRuleSet } from "../../rules";
import { posted } from "../probe";

const addSet = ({ ctx, org, fresh }) => addRuleSet(ctx, org, fresh());
const line = { ptype: "p", v0: "ana", v1: "report", v2: "read" };

const onRule = (fields) => async (world) => {
  const { id: ruleSetId } = await addSet(world);
  const rule = await addRule(world.ctx, system, ruleSetId, { ptype: "p", values: ["target", "report", "read"] });
  return { args: posted({ ruleSetId, ruleId: String(rule.id), ...fields }) };
};

export const actions = {
  createRuleSetAction: async (world) => ({
    args: posted({ orgId: world.org.id, name: world.fresh(), modelId: (await addSet(world)).modelId }),
  }),
  async updateRuleSetAction(world) {
    const { id, modelId } = await addSet(world);
    return { args: posted({ id, modelId, name: world.fresh(), displayName: "", description: "" }) };
  },
  deleteRuleSetAction: async (world) => ({ args: posted({ id: (await addSet(world)).id }) }),
  addRuleAction: async (world) => ({ args: posted({ ruleSetId: (await addSet(world)).id, ...line }) }),
  replaceRuleAction: onRule(line),
  removeRuleAction: onRule({}),
  setRuleActiveAction: onRule({ active: "false" }),
  importRulesAction: async (world) => ({
    args: posted({ ruleSetId: (await addSet(world)).id, fileId: "a-file", mode: "add" }).slice(1),
  }),
  exportRulesAction: async (world) => ({ args: posted({ ruleSetId: (await addSet(world)).id }).slice(1) }),
  modelChoicesAction: async ({ org }) => ({ args: [org.id, ""] }),
};
