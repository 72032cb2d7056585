import { FileKey, Plus } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { MaterialFields } from "@/components/console/keys/material-fields";
import { Identity } from "@/components/ui/avatar";
import { Badge, Status } from "@/components/ui/badge";
import { type Column, DataTable } from "@/components/ui/data-table";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/authorize";
import { listQuery } from "@/lib/lists/schemas";
import { maySupplyKey } from "@/lib/signing-keys/material";
import { type KeyView, listKeys } from "@/lib/signing-keys/read-keys";
import { keyTypeLabels } from "@/lib/signing-keys/schemas";
import { createKeyAction } from "./actions";

export const metadata: Metadata = { title: "Signing keys" };

const columns: Column<KeyView>[] = [
  {
    header: "Key",
    sort: "name",
    cell: ({ name, displayName }) => <Identity name={displayName || name} detail={displayName && name} />,
  },
  {
    header: "Status",
    cell: ({ isDefault, next }) => (
      <span className="flex flex-wrap gap-1">
        {isDefault ? <Status tone="success">Default</Status> : <Badge>Additional</Badge>}
        {next && <Status tone="info">Rotating</Status>}
      </span>
    ),
  },
  { header: "Type", hideBelow: "sm", cell: ({ current }) => keyTypeLabels[current.type] },
  { header: "Valid until", hideBelow: "md", cell: ({ current }) => <Time value={current.validTo} format="date" /> },
  { header: "Created", sort: "createdAt", hideBelow: "sm", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

function NewKey({ orgId, maySupply }: { orgId: string; maySupply: boolean }) {
  const trigger = (
    <>
      <Plus /> New key
    </>
  );
  return (
    <Dialog title="New signing key" trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={createKeyAction} hidden={{ orgId }} submit="Create key">
        <TextField name="name" label="Name" hint="Such as cert-billing." autoComplete="off" required />
        <MaterialFields maySupply={maySupply} />
      </Form>
    </Dialog>
  );
}

export default async function KeysPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const query = listQuery.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  const page = await forPage(listKeys(ctx, actor, org.id, query));
  const mayCreate = can(ctx, actor, org.id, "signing-key", "create");
  return (
    <>
      <PageHeader
        title="Signing keys"
        description="They sign this organization's tokens. Applications check a token against the key's certificate."
        actions={mayCreate && <NewKey orgId={org.id} maySupply={maySupplyKey(ctx, actor)} />}
      />
      <DataTable
        label="Signing keys"
        search="Search by name"
        page={page}
        query={query}
        columns={columns}
        rowHref={({ id }) => `/admin/keys/${id}`}
        empty={{ icon: <FileKey />, title: "No signing keys", description: "Tokens cannot be issued without one." }}
      />
    </>
  );
}
