import { z } from "zod";
import { findInvitation } from "@/lib/casdoor/invitations";
import { objectId } from "@/lib/casdoor/shapes";
import { recipients } from "@/lib/invitations/schemas";
import { sendInvitation } from "@/lib/invitations/send-invitation";
import { affected } from "./envelope";
import type { Routes } from "./types";

export const invitationRoutes: Routes = (api, ctx) => {
  const schema = { querystring: z.looseObject({ id: objectId }), body: recipients };
  api.post("/api/send-invitation", { schema }, async ({ actor, query, body }) => {
    await sendInvitation(ctx, actor, (await findInvitation(ctx, actor, query.id)).id, body);
    return affected(true);
  });
};
