import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { ImportFlow } from "@/components/console/init-data/import-flow";
import { PageHeader } from "@/components/ui/page-header";
import { authorizeImport } from "@/lib/init-data/import-job";
import { importInitDataAction } from "./actions";

export const metadata: Metadata = { title: "Import" };

export default async function ImportPage() {
  await forPage(inConsole().then(({ ctx, actor }) => authorizeImport(ctx, actor)));
  return (
    <>
      <PageHeader
        title="Import"
        description="Bring organizations, users, applications and policies from Casdoor or another Gatehouse."
      />
      <ImportFlow action={importInitDataAction} />
    </>
  );
}
