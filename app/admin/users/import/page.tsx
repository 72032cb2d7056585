import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { inConsole } from "@/app/_lib/session";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { ExportUsersDialog } from "./export-dialog";
import { ImportSteps } from "./import-steps";

export const metadata: Metadata = { title: "Import users" };

export default async function ImportUsersPage() {
  const { ctx, actor, org } = await inConsole();
  if (!can(ctx, actor, org.id, "user", "create")) redirect("/admin/no-access");
  return (
    <>
      <PageHeader
        title="Import users"
        description={`Add people to ${org.displayName || org.name} from a spreadsheet. You see a preview first.`}
        breadcrumb={[{ label: "Users", href: "/admin/users" }]}
        actions={<ExportUsersDialog orgId={org.id} />}
      />
      <ImportSteps orgId={org.id} orgName={org.name} />
    </>
  );
}
