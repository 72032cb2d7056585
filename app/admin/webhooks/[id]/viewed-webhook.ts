import { cache } from "react";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { can } from "@/lib/access/authorize";
import { getWebhook } from "@/lib/webhooks/read-webhooks";

export interface WebhookPageProps {
  params: Promise<{ id: string }>;
}

const read = cache(async (id: string) => {
  const { ctx, actor } = await inConsole();
  const webhook = await forPage(getWebhook(ctx, actor, id));
  return { ctx, actor, webhook, editable: can(ctx, actor, webhook.orgId, "webhook", "update") };
});

/** Read once for the layout and its page. */
export async function viewedWebhook({ params }: WebhookPageProps): ReturnType<typeof read> {
  return read((await params).id);
}
