import { ApiAccessField } from "@/components/console/applications/api-access-field";
import { SignUpField } from "@/components/console/applications/sign-up-field";
import { Switch } from "@/components/ui/choice-fields";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Section } from "@/components/ui/section";
import { updateApplicationAction } from "../actions";
import { EditForm, type Editing } from "./edit-form";

const switches = [
  { name: "allowSignIn", label: "People may sign in", hint: "While this is off, its client ID and secret still work." },
  { name: "allowPassword", label: "Offer sign-in by password" },
  {
    name: "allowMailedSignIn",
    label: "Offer sign-in by email",
    hint: "People are mailed a link and a code that work once.",
  },
  { name: "requireVerifiedEmail", label: "Require a verified address", hint: "People confirm it before they get in." },
] as const;

export function Settings({ application, editable }: Editing) {
  return (
    <Section split title="Settings" description="How it looks on the portal, who gets in, and what its secret can do.">
      <EditForm action={updateApplicationAction} application={application} editable={editable}>
        <FieldRow>
          <TextField name="name" label="Name" defaultValue={application.name} required />
          <TextField name="displayName" label="Display name" defaultValue={application.displayName} optional />
        </FieldRow>
        <TextField name="description" label="Description" defaultValue={application.description} optional />
        <FieldRow>
          <TextField name="homepageUrl" label="Home page" type="url" defaultValue={application.homepageUrl} optional />
          <TextField name="logo" label="Logo address" type="url" defaultValue={application.logo} optional />
        </FieldRow>
        <ApiAccessField value={application.apiAccess} />
        <SignUpField allowSignUp={application.allowSignUp} requireInvitation={application.requireInvitation} />
        {switches.map((each) => (
          <Switch key={each.name} {...each} defaultChecked={application[each.name]} />
        ))}
      </EditForm>
    </Section>
  );
}
