import "server-only";
import { cache } from "react";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { can } from "@/lib/access/authorize";
import { getApplication } from "@/lib/applications/read-applications";

export interface ApplicationPageProps {
  params: Promise<{ id: string }>;
}

const read = cache(async (id: string) => {
  const { ctx, actor } = await inConsole();
  const application = await forPage(getApplication(ctx, actor, id));
  return {
    ctx,
    actor,
    application,
    label: application.displayName || application.name,
    href: `/admin/applications/${application.id}`,
    editable: can(ctx, actor, application.orgId, "application", "update"),
  };
});

/** The application that this address is about, read once for the layout and its tab. */
export async function viewedApplication({ params }: ApplicationPageProps): ReturnType<typeof read> {
  return read((await params).id);
}
