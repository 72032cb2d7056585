import { ClientTypeField } from "@/components/console/applications/client-type-field";
import { CheckboxCards, Switch } from "@/components/ui/choice-fields";
import { TextField } from "@/components/ui/fields";
import { ListField } from "@/components/ui/list-field";
import { Section } from "@/components/ui/section";
import { updateSignInAction } from "../../actions";
import { EditForm } from "../edit-form";
import { type ApplicationPageProps, viewedApplication } from "../viewed-application";

const grants = [
  { value: "authorization_code", label: "Authorization code", description: "People sign in through the browser." },
  { value: "refresh_token", label: "Refresh token", description: "They stay signed in when a token runs out." },
  { value: "client_credentials", label: "Client credentials", description: "It gets a token for itself." },
  { value: "device_code", label: "Device code", description: "For a command line or a television." },
];

export default async function SignInPage(props: ApplicationPageProps) {
  const { application, editable } = await viewedApplication(props);
  return (
    <Section split title="OpenID Connect" description="How it gets tokens, and where people are sent afterwards.">
      <EditForm action={updateSignInAction} application={application} editable={editable}>
        <ListField
          mono
          name="redirectUris"
          label="Redirect URIs"
          hint="Matched exactly, with no wildcards. Pages at these origins may also call Gatehouse."
          placeholder="https://app.example.com/callback"
          defaultValue={application.redirectUris}
        />
        <ClientTypeField
          value={application.clientType}
          hint={application.hasSecret ? "Making it public deletes its secret." : undefined}
        />
        <CheckboxCards name="grantTypes" label="Grant types" options={grants} defaultValue={application.grantTypes} />
        <Switch
          name="askConsent"
          label="Ask for consent"
          hint="People approve what it learns about them. Use it for applications that others run."
          defaultChecked={application.askConsent}
        />
        <ListField
          mono
          name="postLogoutRedirectUris"
          label="Addresses after sign-out"
          optional
          hint="Where a sign-out may return to, besides the redirect URIs."
          defaultValue={application.postLogoutRedirectUris}
        />
        <TextField
          name="backchannelLogoutUri"
          label="Back-channel logout address"
          optional
          type="url"
          hint="Gatehouse posts a logout token here when a session ends."
          defaultValue={application.backchannelLogoutUri}
        />
      </EditForm>
    </Section>
  );
}
