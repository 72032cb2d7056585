import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { searchGroupsAction } from "@/app/admin/groups/actions";
import { searchModelsAction } from "@/app/admin/models/actions";
import { searchRolesAction } from "@/app/admin/roles/actions";
import { searchUsersAction } from "@/app/admin/users/actions";
import { DecidedBy } from "@/components/console/models/decided-by";
import { PermissionFields } from "@/components/console/permissions/permission-fields";
import { PermissionSentence } from "@/components/console/permissions/permission-sentence";
import { Code, CodeBlock } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { inspectModel } from "@/lib/models/inspect-model";
import { getModel } from "@/lib/models/read-models";
import { getOrganization } from "@/lib/organizations/read-organizations";
import { exampleRequest } from "@/lib/permissions/example-request";
import { getPermission } from "@/lib/permissions/read-permissions";
import { deletePermissionAction, updatePermissionAction } from "../actions";
import { PermissionHeader } from "./permission-header";

export const metadata: Metadata = { title: "Permission" };

const consequences = {
  allow: "Those it names lose this access at once, unless another permission gives it to them.",
  deny: "Those it names gain this access at once, wherever another permission allows it.",
};

export default async function PermissionPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await inConsole();
  const permission = await forPage(getPermission(ctx, actor, (await params).id));
  const { id, orgId, name, version, status } = permission;
  const org = await forPage(getOrganization(ctx, actor, orgId));
  const model =
    permission.modelId && can(ctx, actor, orgId, "model", "read")
      ? await forPage(getModel(ctx, actor, permission.modelId))
      : undefined;
  const report = model && inspectModel(model.text);
  const editable = can(ctx, actor, orgId, "permission", "update");
  return (
    <>
      <PermissionHeader permission={permission} />
      <Form
        action={updatePermissionAction}
        hidden={{ id, version }}
        submit={editable ? "Save" : undefined}
        success="Saved."
      >
        <PermissionFields
          permission={permission}
          searchUsers={searchUsersAction.bind(null, orgId)}
          searchGroups={searchGroupsAction.bind(null, orgId)}
          searchRoles={searchRolesAction.bind(null, orgId)}
          searchModels={searchModelsAction.bind(null, orgId)}
          disabled={!editable}
        />
        {editable && <PreviewOf orgId={orgId} edit="update-permission" />}
      </Form>
      <Section
        split
        title="How an application asks"
        description={
          <>
            With its client ID and secret. The answer is yes when <Code>data</Code> in the reply holds <Code>true</Code>
            .
          </>
        }
      >
        <CodeBlock
          title="Request"
          code={exampleRequest(ctx.config.url, org.name, permission, report?.valid ? report.request : undefined)}
        />
        {model && report && <DecidedBy model={model} report={report} />}
      </Section>
      {can(ctx, actor, orgId, "permission", "delete") && (
        <Section
          tone="danger"
          title="Delete this permission"
          description="To suspend it instead, turn off Enabled."
          actions={
            <ConfirmDialog
              trigger="Delete"
              title={`Delete ${name}?`}
              description={
                <>
                  <PermissionSentence permission={permission} />{" "}
                  {status === "active"
                    ? consequences[permission.effect]
                    : "It is not in force, so no decision changes."}
                </>
              }
              confirm="Delete permission"
              action={deletePermissionAction}
              hidden={{ id }}
            >
              <PreviewOf atOnce orgId={orgId} edit="delete-permission" />
            </ConfirmDialog>
          }
        />
      )}
    </>
  );
}
