import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { z } from "zod";
import { inConsole } from "@/app/_lib/session";
import { ModelFields } from "@/components/console/models/model-fields";
import { TemplateChooser } from "@/components/console/models/template-chooser";
import { ButtonLink } from "@/components/ui/button";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/authorize";
import { inspectModel } from "@/lib/models/inspect-model";
import { modelTemplates } from "@/lib/models/templates";
import { createModelAction, inspectModelAction } from "../actions";

export const metadata: Metadata = { title: "New model" };

/** `?from=` names the ready-made model to start from. */
const parameters = z.object({ from: z.string().optional().catch(undefined) });

const breadcrumb = [{ label: "Models", href: "/admin/models" }];

export default async function NewModelPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const { ctx, actor, org } = await inConsole();
  if (!can(ctx, actor, org.id, "model", "create")) redirect("/admin/no-access");
  const { from } = parameters.parse(await searchParams);
  const template = modelTemplates.find(({ id }) => id === from);
  if (!template) {
    const description = "Start from the nearest one. You can then change its text, or paste your own model.conf.";
    return (
      <>
        <PageHeader title="New model" description={description} breadcrumb={breadcrumb} />
        <TemplateChooser templates={modelTemplates} />
      </>
    );
  }
  return (
    <>
      <PageHeader
        title="New model"
        description={`${template.title}: ${template.summary}`}
        breadcrumb={breadcrumb}
        actions={<ButtonLink href="/admin/models/new">Start from another</ButtonLink>}
      />
      <Form key={template.id} action={createModelAction} hidden={{ orgId: org.id }} submit="Create model">
        <ModelFields
          model={{ name: template.id, text: template.text }}
          report={inspectModel(template.text)}
          inspect={inspectModelAction.bind(null, org.id)}
        />
      </Form>
    </>
  );
}
