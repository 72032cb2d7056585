import type { Gatehouse } from "./gatehouse";
import { policyText, type Shape } from "./shapes";

/** Gives the new rule set's id. */
export async function addRuleSet(gatehouse: Gatehouse, owner: string, shape: Shape, rules: number): Promise<string> {
  const name = shape.name.toLowerCase();
  const id = `${owner}/${name}`;
  await gatehouse.post("/api/add-model", { owner, name, modelText: shape.model });
  await gatehouse.post("/api/add-adapter", { owner, name });
  await gatehouse.post("/api/add-enforcer", { owner, name, model: id, adapter: id });
  await gatehouse.post(`/api/import-policies?id=${id}`, policyText(shape, rules));
  return id;
}
