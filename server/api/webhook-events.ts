import { z } from "zod";
import { listEvents, nameInId, presentEventDetail } from "@/lib/casdoor/webhook-events";
import { orNull } from "@/lib/refusal";
import { getDelivery } from "@/lib/webhooks/read-deliveries";
import { replayDelivery } from "@/lib/webhooks/send-by-hand";
import { affected, ok } from "./envelope";
import { listRoute } from "./object-routes";
import type { Routes } from "./types";

const byId = { schema: { querystring: z.object({ id: nameInId }) } };

export const webhookEventRoutes: Routes = (api, ctx) => {
  listRoute({ noun: "webhook-event", list: listEvents })(api, ctx);

  api.get("/api/get-webhook-event-detail", byId, async ({ actor, query }) => {
    return ok(await orNull(getDelivery(ctx, actor, query.id).then(presentEventDetail)));
  });

  api.post("/api/replay-webhook-event", byId, async ({ actor, query }) => {
    await replayDelivery(ctx, actor, query.id);
    return affected(true);
  });
};
