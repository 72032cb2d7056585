import { system } from "@/lib/access/actor";
import { sendTest } from "@/lib/webhooks/send-by-hand";
import { createWebhook } from "@/lib/webhooks/write-webhooks";
import { objectProbes, posted } from "../probe";

const url = "https://receiver.test/hook";
const form = {
  url,
  events: "add-cert",
  payloadFormat: "event",
  maxRetries: "3",
  retryInterval: "30",
  headersSecret: "[]",
};

const make = ({ ctx, org, fresh }) => createWebhook(ctx, system, { orgId: org.id, name: fresh(), url });
const deliver = async (world) => ({ id: await sendTest(world.ctx, system, (await make(world)).id) });
const byId = async (world) => ({ args: posted({ id: (await make(world)).id }) });

export const routes = {
  ...objectProbes(
    "webhook",
    async (world) => ({ owner: world.org.name, name: (await make(world)).name }),
    ({ org, fresh }) => ({ owner: org.name, name: fresh(), url }),
  ),
  "GET /api/get-webhook-events": async (world) => {
    await deliver(world);
    return { query: { owner: world.org.name } };
  },
  "GET /api/get-webhook-event-detail": async (world) => ({ query: await deliver(world) }),
  "POST /api/replay-webhook-event": async (world) => ({ query: await deliver(world) }),
};

export const actions = {
  createWebhookAction: async ({ org, fresh }) => ({ args: posted({ ...form, orgId: org.id, name: fresh() }) }),
  updateWebhookAction: async (world) => ({
    args: posted({ ...form, id: (await make(world)).id, name: world.fresh() }),
  }),
  rotateWebhookSecretAction: byId,
  testWebhookAction: byId,
  deleteWebhookAction: byId,
  replayDeliveryAction: async (world) => ({ args: posted(await deliver(world)) }),
  replayFailedAction: async ({ org }) => ({ args: posted({ orgId: org.id, since: "2020-01-01T00:00:00Z" }) }),
};
