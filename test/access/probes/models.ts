import { system } from "@/lib/access/actor";
import { createModel } from "@/lib/models/write-models";
import { createAdapter } from "@/lib/rule-sets/adapters";
import { createRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { PATHS } from "../../policy";
import { objectProbes, posted } from "../probe";

const addModel = ({ ctx, org, fresh }) => createModel(ctx, system, { orgId: org.id, name: fresh(), text: PATHS });
const addAdapter = ({ ctx, org, fresh }) => createAdapter(ctx, system, { orgId: org.id, name: fresh() });
const addEnforcer = async ({ ctx, org, fresh }) =>
  createRuleSet(ctx, system, { orgId: org.id, name: fresh(), modelId: (await addModel({ ctx, org, fresh })).id });

const stored = (add) => async (world) => ({ owner: world.org.name, name: (await add(world)).name });
const draft = ({ org, fresh }) => ({ owner: org.name, name: fresh() });

export const routes = {
  ...objectProbes("model", stored(addModel), (world) => ({ ...draft(world), modelText: PATHS })),
  ...objectProbes("adapter", stored(addAdapter), draft),
  ...objectProbes("enforcer", stored(addEnforcer), draft),
  "POST /api/add-enforcer": async (world) => ({ body: { ...draft(world), model: (await addModel(world)).name } }),
};

const form = ({ fresh }) => ({ name: fresh(), displayName: "", description: "", text: PATHS });

export const actions = {
  createModelAction: async (world) => ({ args: posted({ ...form(world), orgId: world.org.id }) }),
  updateModelAction: async (world) => ({ args: posted({ ...form(world), id: (await addModel(world)).id }) }),
  deleteModelAction: async (world) => ({ args: posted({ id: (await addModel(world)).id }) }),
  inspectModelAction: async ({ org }) => ({ args: [org.id, PATHS] }),
  searchModelsAction: async ({ org }) => ({ args: [org.id, ""] }),
};
