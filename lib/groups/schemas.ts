import { z } from "zod";
import { membersForm } from "@/lib/roles/schemas";
import { description, displayName, id, line, name, version } from "@/lib/schemas";

const settings = z.object({ name, displayName, description, enabled: z.boolean() });

const fields = settings.extend({ parentId: id.nullable(), type: line(100) }).partial();

export const newGroup = fields.extend({ orgId: id, name });
export const groupPatch = fields.extend({ version });

export const groupForm = settings.extend({
  id,
  version,
  // An empty picker posts nothing, which here means the top.
  parentId: id.optional().transform((chosen) => chosen ?? null),
});

export const groupMembersForm = z.object({ groupId: id, userIds: membersForm.shape.userIds });
export const joinGroupForm = z.object({ userId: id, groupId: z.string("Choose a group.").pipe(id) });

export type NewGroup = z.infer<typeof newGroup>;
export type GroupPatch = z.infer<typeof groupPatch>;
