import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { sidOf } from "@/lib/oauth/sid";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { endDevice, listDevices } from "@/lib/sessions/devices";
import { listSignedIn, type SignedInUser } from "@/lib/sessions/signed-in-users";
import { getUserBy, type UserView } from "@/lib/users/read-users";
import { texts } from "./references";
import { goObject, timeText, type ObjectId } from "./shapes";

// Casdoor keeps a user's sessions apart by application. Ours hold for all of them, so `application` selects nothing.

export const sessionKey = z
  .string()
  .regex(/^[^/]+\/[^/]+\/[^/]*$/, "Write it as organization/user/application.")
  .transform((key) => {
    const [owner = "", name = "", application = ""] = key.split("/");
    return { owner, name, application };
  });

export const sessionBody = goObject({ owner: z.string().min(1), name: z.string().min(1), sessionId: texts });

function present(owner: string, { name, since, sessionIds }: SignedInUser, application = ""): object {
  return { owner, name, application, createdTime: timeText(since), sessionId: sessionIds.map(sidOf) };
}

async function findUser(ctx: Context, actor: Actor, { owner, name }: ObjectId): Promise<UserView> {
  return getUserBy(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id, "name", name);
}

export async function listSessions(ctx: Context, actor: Actor, owner: string, query: ListQuery): Promise<Page<object>> {
  const page = await listSignedIn(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id, query);
  return { ...page, rows: page.rows.map((user) => present(owner, user)) };
}

export async function getSession(ctx: Context, actor: Actor, key: z.infer<typeof sessionKey>): Promise<object | null> {
  const { id, name } = await findUser(ctx, actor, key);
  const devices = (await listDevices(ctx, actor, id)).sort((a, b) => a.createdAt.getTime() - b.createdAt.getTime());
  if (!devices[0]) return null;
  const user = { name, since: devices[0].createdAt, sessionIds: devices.map((device) => device.id) };
  return present(key.owner, user, key.application);
}

/** Ends the sessions that the body lists, or all of the user's. Resolves to whether there were any. */
export async function deleteSession(ctx: Context, actor: Actor, body: z.infer<typeof sessionBody>): Promise<boolean> {
  const user = await findUser(ctx, actor, body);
  const listed = body.sessionId ?? [];
  const devices = await listDevices(ctx, actor, user.id);
  const ending = devices.filter(({ id }) => listed.length === 0 || listed.includes(sidOf(id)));
  for (const { id } of ending) await endDevice(ctx, actor, user.id, id);
  return ending.length > 0;
}
