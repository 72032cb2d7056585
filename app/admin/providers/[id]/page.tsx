import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { TestProviderButton } from "@/app/_lib/sso-buttons";
import { mappedFields } from "@/components/console/providers/wording";
import { Alert } from "@/components/ui/alert";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Form } from "@/components/ui/form";
import { ListField } from "@/components/ui/list-field";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { callbackUrl } from "@/lib/providers/connection";
import { mappingOf } from "@/lib/providers/presets";
import { getProvider, type ProviderView } from "@/lib/providers/read-providers";
import { deleteProviderAction, updateMappingAction, updateProviderAction } from "../actions";
import { CallbackAddress } from "../callback-address";
import { ConnectionFields } from "../connection-fields";
import { ProviderHeader } from "./provider-header";

export const metadata: Metadata = { title: "Provider" };

function OfferedBy({ applications }: Pick<ProviderView, "applications">) {
  if (applications.length === 0) {
    return (
      <Alert>
        No application offers it yet. Open{" "}
        <Link className="link" href="/admin/applications">
          an application
        </Link>{" "}
        and add it under Providers.
      </Alert>
    );
  }
  return (
    <p className="flex flex-wrap gap-x-3 text-muted">
      Offered by
      {applications.map(({ id, name }) => (
        <Link key={id} className="link" href={`/admin/applications/${id}/providers`}>
          {name}
        </Link>
      ))}
    </p>
  );
}

function MappingFields({ type, mapping }: Pick<ProviderView, "type" | "mapping">) {
  const defaults = mappingOf({ type, mapping: {} });
  return mappedFields.map(({ field, ...words }) => (
    <ListField
      key={field}
      name={field}
      {...words}
      defaultValue={mapping[field]}
      placeholder={defaults[field].join(", ") || undefined}
      mono
    />
  ));
}

function DeleteProvider({ id, name, linkedAccounts }: Pick<ProviderView, "id" | "name" | "linkedAccounts">) {
  const dialog = (
    <ConfirmDialog
      trigger="Delete"
      title={`Delete ${name}?`}
      description={`Its linked accounts (${linkedAccounts}) go with it, and the group memberships it gave. Their users stay, and those with no other way in must reset their password.`}
      confirm="Delete provider"
      typedName={name}
      action={deleteProviderAction}
      hidden={{ id }}
    />
  );
  return (
    <Section
      tone="danger"
      title="Delete this provider"
      description="To keep its linked accounts, disable it instead."
      actions={dialog}
    />
  );
}

export default async function ProviderPage({ params }: { params: Promise<{ id: string }> }) {
  const { ctx, actor } = await inConsole();
  const provider = await forPage(getProvider(ctx, actor, (await params).id));
  const { id, version, type, orgId, linkedAccounts } = provider;
  const editable = can(ctx, actor, orgId, "provider", "update");
  const saving = { submit: editable ? "Save" : undefined, success: "Saved." };
  const caution = "Linked accounts are matched by account id alone. For another directory, add another provider.";
  return (
    <>
      <ProviderHeader provider={provider} actions={editable && <TestProviderButton providerId={id} />} />
      <OfferedBy applications={provider.applications} />
      <CallbackAddress type={type} url={callbackUrl(ctx)} />
      <Section
        split
        title="Connection"
        description={linkedAccounts > 0 ? caution : "Changes apply from the next sign-in."}
      >
        <Form action={updateProviderAction} hidden={{ id, version }} {...saving}>
          <fieldset disabled={!editable} className="contents">
            <ConnectionFields type={type} provider={provider} />
          </fieldset>
        </Form>
      </Section>
      <Section
        split
        title="Claim mapping"
        description="Dotted paths into what the provider sends. The first with a value wins. An empty field uses the default shown in it."
      >
        <Form action={updateMappingAction} hidden={{ providerId: id, version }} {...saving}>
          <fieldset disabled={!editable} className="contents">
            <MappingFields type={type} mapping={provider.mapping} />
          </fieldset>
        </Form>
      </Section>
      {can(ctx, actor, orgId, "provider", "delete") && <DeleteProvider {...provider} />}
    </>
  );
}
