import { z } from "zod";
import { deleteSession, getSession, listSessions, sessionBody, sessionKey } from "@/lib/casdoor/sessions";
import { objectId } from "@/lib/casdoor/shapes";
import { tokenKind } from "@/lib/casdoor/tokens";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { orNull } from "@/lib/refusal";
import { countUsers } from "@/lib/sessions/signed-in-users";
import { affected, ok } from "./envelope";
import { blankable, deleteRoute, listRoute } from "./object-routes";
import type { Routes } from "./types";

const byKey = z.object({ sessionPkId: sessionKey });
// The Node SDK sends true or false, and the Go SDK 1 or 0.
const counting = z.object({ owner: z.string().min(1), isOnline: blankable(z.stringbool()) });

/** Who is signed in. Only signing in makes a session or a token, so these are read and ended, never written. */
export const sessionRoutes: Routes = (api, ctx) => {
  listRoute({ noun: "session", list: listSessions })(api, ctx);

  api.get("/api/get-session", { schema: { querystring: byKey } }, async ({ actor, query }) =>
    ok(await orNull(getSession(ctx, actor, query.sessionPkId))),
  );

  api.post("/api/delete-session", { schema: { body: sessionBody } }, async ({ actor, body }) =>
    affected((await orNull(deleteSession(ctx, actor, body))) === true),
  );

  listRoute(tokenKind)(api, ctx);
  deleteRoute(tokenKind)(api, ctx);

  // As in Casdoor, a missing token is an error, where any other missing object is null.
  api.get("/api/get-token", { schema: { querystring: z.object({ id: objectId }) } }, async ({ actor, query }) =>
    ok(await tokenKind.get(ctx, actor, query.id)),
  );

  api.get("/api/get-user-count", { schema: { querystring: counting } }, async ({ actor, query }) => {
    const org = await getOrganizationByName(ctx, actor, query.owner);
    return ok(await countUsers(ctx, actor, org.id, query.isOnline));
  });
};
