import { Grid3x3, SearchX } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Legend } from "@/components/console/pictures/mark";
import { MatrixTable } from "@/components/console/pictures/matrix-table";
import { ResourceSearch } from "@/components/console/pictures/resource-search";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { ListToolbar } from "@/components/ui/list-controls";
import { Pagination } from "@/components/ui/pagination";
import { can } from "@/lib/access/authorize";
import { getMatrix } from "@/lib/pictures/matrix";
import { matrixQuery } from "@/lib/pictures/schemas";
import { editCellAction, previewCellAction } from "./actions";

export const metadata: Metadata = { title: "Matrix" };

export default async function MatrixPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = matrixQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const { roles, resources } = await forPage(getMatrix(ctx, actor, org.id, query));
  const mayEdit = can(ctx, actor, org.id, "permission", "update");
  return (
    <div className="flex flex-col gap-3">
      <div className="flex gap-2 max-sm:flex-col">
        <ListToolbar q={query.q} search="Find a role" filters={[]} />
        <ResourceSearch resource={query.resource} />
      </div>
      {roles.total > 0 && resources.total > 0 ? (
        <>
          <MatrixTable
            rows={roles.rows}
            columns={resources.rows}
            actions={mayEdit ? { save: editCellAction, preview: previewCellAction } : undefined}
          />
          <div className="grid gap-x-12 gap-y-2 md:grid-cols-2">
            <Pagination label="Roles" page={roles} />
            <Pagination label="Resources" page={resources} parameter="across" keep={{ page: String(roles.page) }} />
          </div>
          <Legend />
        </>
      ) : (
        <div className="card">
          <Empty hasRoles={roles.total > 0} searched={query.q !== ""} />
        </div>
      )}
    </div>
  );
}

function Empty({ hasRoles, searched }: { hasRoles: boolean; searched: boolean }) {
  if (hasRoles) {
    const description = "Type the name of a resource above, such as reports, to give it a column.";
    return <EmptyState icon={<Grid3x3 />} title="No resources yet" description={description} />;
  }
  if (searched) return <EmptyState icon={<SearchX />} title="No matches" description="No role has that name." />;
  return (
    <EmptyState
      icon={<Grid3x3 />}
      title="No roles yet"
      description="The matrix shows what each role may do to each resource."
      action={<ButtonLink href="/admin/roles">Go to roles</ButtonLink>}
    />
  );
}
