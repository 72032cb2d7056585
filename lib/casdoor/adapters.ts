import { z } from "zod";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import {
  createAdapter,
  deleteAdapter,
  getAdapterByName,
  listAdapters,
  updateAdapter,
  type Adapter,
} from "@/lib/rule-sets/adapters";
import { adapterPatch, newAdapter } from "@/lib/rule-sets/schemas";
import { checkOwner } from "./references";
import { checked, goObject, timeText, type ObjectKind } from "./shapes";

/** Casdoor's connection fields are dropped unread: Gatehouse connects to no database that a caller names. */
const body = goObject({ owner: z.string().optional(), name: z.string().optional() });

function present(owner: string, { name, createdAt }: Adapter): object {
  return { owner, name, createdTime: timeText(createdAt), table: "", useSameDb: true };
}

export const adapterKind: ObjectKind<z.infer<typeof body>> = {
  noun: "adapter",
  body,
  async list(ctx, actor, owner, query) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const page = await listAdapters(ctx, actor, org.id, query);
    return { ...page, rows: page.rows.map((adapter) => present(owner, adapter)) };
  },
  async get(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    return present(owner, await getAdapterByName(ctx, actor, org.id, name));
  },
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    await createAdapter(ctx, actor, checked(newAdapter, { orgId: org.id, name: input.name }));
  },
  async update(ctx, actor, { owner, name }, input) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const { id } = await getAdapterByName(ctx, actor, org.id, name);
    checkOwner(org, input.owner);
    return updateAdapter(ctx, actor, id, checked(adapterPatch, input));
  },
  async remove(ctx, actor, { owner, name }) {
    const org = await getOrganizationByName(ctx, actor, owner);
    await deleteAdapter(ctx, actor, (await getAdapterByName(ctx, actor, org.id, name)).id);
  },
};
