import { ExportDialog } from "@/components/console/export-dialog";
import { exportUsersAction } from "./actions";

export function ExportUsersDialog({ orgId }: { orgId: string }) {
  return (
    <ExportDialog
      title="Export users"
      description="Everyone in this organization, as a CSV file without passwords. You can edit it and import it again."
      action={exportUsersAction}
      fields={{ orgId }}
    />
  );
}
