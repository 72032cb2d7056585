import { z } from "zod";
import { getModelByName, listModels, type Model } from "@/lib/models/read-models";
import { modelPatch, newModel } from "@/lib/models/schemas";
import { createModel, deleteModel, updateModel } from "@/lib/models/write-models";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import type { Reference } from "@/lib/roles/schemas";
import { checkOwner } from "./references";
import { checked, goObject, timeText, type ObjectKind } from "./shapes";

const text = z.string().optional();

const body = goObject({ owner: text, name: text, displayName: text, description: text, modelText: text });

type Body = z.infer<typeof body>;

function present(owner: string, model: Model): object {
  return {
    owner,
    name: model.name,
    createdTime: timeText(model.createdAt),
    displayName: model.displayName,
    description: model.description,
    modelText: model.text,
    isStatic: model.static,
  };
}

function translate(org: Reference, { owner, modelText, ...fields }: Body): object {
  checkOwner(org, owner);
  return { ...fields, orgId: org.id, text: modelText };
}

export const modelKind: ObjectKind<Body> = {
  noun: "model",
  body,
  async list(ctx, actor, owner, query) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const page = await listModels(ctx, actor, org.id, query);
    return { ...page, rows: page.rows.map((model) => present(owner, model)) };
  },
  async get(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    return present(owner, await getModelByName(ctx, actor, org.id, name));
  },
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    await createModel(ctx, actor, checked(newModel, translate(org, { ...input, modelText: input.modelText ?? "" })));
  },
  async update(ctx, actor, { owner, name }, input) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const { id } = await getModelByName(ctx, actor, org.id, name);
    return updateModel(ctx, actor, id, checked(modelPatch, translate(org, input)));
  },
  async remove(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    await deleteModel(ctx, actor, (await getModelByName(ctx, actor, org.id, name)).id);
  },
};
