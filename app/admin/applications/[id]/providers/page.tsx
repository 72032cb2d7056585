import { LogIn } from "lucide-react";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { offerProviderAction, withdrawProviderAction } from "@/app/admin/providers/actions";
import { ButtonLink } from "@/components/ui/button";
import { Switch } from "@/components/ui/choice-fields";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/empty-state";
import { Form } from "@/components/ui/form";
import { ListField } from "@/components/ui/list-field";
import { Row, Rows, Section } from "@/components/ui/section";
import { labelOf } from "@/lib/providers/providers-of";
import { providerChoices, type ProviderChoice } from "@/lib/providers/read-providers";
import type { Offer } from "@/lib/providers/schemas";
import type { Editing } from "../edit-form";
import { type ApplicationPageProps, viewedApplication } from "../viewed-application";

function summary(offer: Offer | undefined): string {
  if (!offer) return "Not offered";
  const allowed = [offer.canSignIn && "sign in", offer.canSignUp && "sign up", offer.canUnlink && "unlink"].filter(
    (action) => action !== false,
  );
  const groups = offer.requiredGroups.length > 0 ? ` Requires ${offer.requiredGroups.join(" or ")}.` : "";
  return (
    (allowed.length > 0 ? `People may ${new Intl.ListFormat("en-GB").format(allowed)}.` : "Nothing is allowed.") +
    groups
  );
}

function OfferFields({ offer }: { offer?: Offer }) {
  return (
    <>
      <Switch name="canSignIn" label="May sign in" defaultChecked={offer?.canSignIn ?? true} />
      <Switch
        name="canSignUp"
        label="May sign up"
        hint="A first sign-in creates the user."
        defaultChecked={offer?.canSignUp ?? true}
      />
      <Switch
        name="canUnlink"
        label="May unlink"
        hint="People can remove it from their own account."
        defaultChecked={offer?.canUnlink ?? true}
      />
      <ListField
        name="requiredGroups"
        label="Required groups"
        hint="As the provider names them; any one is enough. The provider's claim mapping needs a path for groups."
        defaultValue={offer?.requiredGroups}
      />
    </>
  );
}

function ProviderRow({ application, editable, provider }: Editing & { provider: ProviderChoice }) {
  const offer = application.providers.find(({ providerId }) => providerId === provider.id);
  const label = labelOf(provider);
  const target = { id: application.id, providerId: provider.id };
  const actions = (
    <>
      <Dialog title={`Sign-in with ${label}`} trigger={offer ? "Edit" : "Add"}>
        <Form action={offerProviderAction} hidden={{ ...target, version: application.version }} submit="Save">
          <OfferFields offer={offer} />
        </Form>
      </Dialog>
      {offer && (
        <ConfirmDialog
          trigger="Remove"
          title={`Remove ${label}?`}
          description="People can no longer use it to sign in to this application. Their linked accounts stay."
          confirm="Remove provider"
          action={withdrawProviderAction}
          hidden={target}
        />
      )}
    </>
  );
  return (
    <Row actions={editable && actions}>
      <Link className="font-medium break-words hover:underline" href={`/admin/providers/${provider.id}`}>
        {label}
      </Link>
      <p className="text-[13px] break-words text-muted">{summary(offer)}</p>
    </Row>
  );
}

export default async function ApplicationProvidersPage(props: ApplicationPageProps) {
  const { ctx, actor, application, editable } = await viewedApplication(props);
  const providers = await forPage(providerChoices(ctx, actor, application.orgId));
  return (
    <Section
      flush
      title="Providers"
      description="Each one you add becomes a button on this application's sign-in page."
      actions={editable && <ButtonLink href="/admin/providers/new">New provider</ButtonLink>}
    >
      {providers.length === 0 ? (
        <EmptyState
          icon={<LogIn />}
          title="No providers yet"
          description="Create one for the organization, then add it here."
        />
      ) : (
        <Rows>
          {providers.map((provider) => (
            <ProviderRow key={provider.id} application={application} editable={editable} provider={provider} />
          ))}
        </Rows>
      )}
    </Section>
  );
}
