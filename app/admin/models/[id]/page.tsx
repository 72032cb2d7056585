import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { PreviewOf } from "@/app/admin/_previews/preview-of";
import { ModelFields } from "@/components/console/models/model-fields";
import { UsedBy } from "@/components/console/models/used-by";
import { Alert } from "@/components/ui/alert";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { inspectModel } from "@/lib/models/inspect-model";
import { getModel } from "@/lib/models/read-models";
import { deleteModelAction, inspectModelAction, updateModelAction } from "../actions";
import { ModelHeader } from "./model-header";

export const metadata: Metadata = { title: "Model" };

export default async function ModelPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await inConsole();
  const model = await forPage(getModel(ctx, actor, (await params).id));
  const { id, orgId, name, version, uses } = model;
  const may = (action: "update" | "delete") => !model.static && can(ctx, actor, orgId, "model", action);
  const used = uses.ruleSets.length + uses.permissions.length > 0;
  return (
    <>
      <ModelHeader model={model} />
      {model.fileProblem && (
        <Alert tone="warning" title="Its files were refused, so the last good version is in use">
          {model.fileProblem}
        </Alert>
      )}
      <Form
        action={updateModelAction}
        hidden={{ id, version }}
        submit={may("update") ? "Save" : undefined}
        success="Saved."
      >
        <ModelFields
          model={model}
          report={inspectModel(model.text)}
          inspect={inspectModelAction.bind(null, orgId)}
          readOnly={!may("update")}
        />
        {may("update") && <PreviewOf orgId={orgId} edit="update-model" />}
      </Form>
      <UsedBy uses={uses} />
      {may("delete") && (
        <Section
          tone="danger"
          title="Delete this model"
          description={used ? "First delete what uses it, or give that another model." : "No decision depends on it."}
          actions={
            !used && (
              <ConfirmDialog
                trigger="Delete"
                title={`Delete ${name}?`}
                description="No rule set or permission uses it, so no decision changes."
                confirm="Delete model"
                action={deleteModelAction}
                hidden={{ id }}
              />
            )
          }
        />
      )}
    </>
  );
}
