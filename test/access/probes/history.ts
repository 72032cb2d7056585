import { system } from "@/lib/access/actor";
import { readHeads } from "@/lib/policies/read-revisions";
import { createRole } from "@/lib/roles/write-roles";
import { posted } from "../probe";

/** The revision before a new role, so that the restore has something to undo and spares what other probes made. */
async function undoable({ ctx, org, fresh }) {
  await createRole(ctx, system, { orgId: org.id, name: fresh() });
  const [{ revision }] = await readHeads(ctx.db, "id", [org.id]);
  return { revision: String(revision - 1), head: String(revision) };
}

export const routes = {
  "POST /api/rollback-policy": async (world) => ({ query: { owner: world.org.name, ...(await undoable(world)) } }),
};

export const actions = {
  previewRestoreAction: async (world) => ({ args: [posted({ orgId: world.org.id, ...(await undoable(world)) })[1]] }),
  restoreRevisionAction: async (world) => ({ args: posted({ orgId: world.org.id, ...(await undoable(world)) }) }),
};
