import { system } from "@/lib/access/actor";
import { createWebhook } from "@/lib/webhooks/write-webhooks";
import { objectProbes } from "../probe";

const url = "https://receiver.test/hook";

const make = ({ ctx, org, fresh }) => createWebhook(ctx, system, { orgId: org.id, name: fresh(), url });

export const routes = objectProbes(
  "webhook",
  async (world) => ({ owner: world.org.name, name: (await make(world)).name }),
  ({ org, fresh }) => ({ owner: org.name, name: fresh(), url }),
);
