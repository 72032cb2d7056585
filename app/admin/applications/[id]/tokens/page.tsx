import { LifetimeField } from "@/components/console/applications/lifetime-field";
import { RadioCards } from "@/components/ui/choice-fields";
import { FieldRow } from "@/components/ui/field";
import { SelectField } from "@/components/ui/fields";
import { ListField } from "@/components/ui/list-field";
import { Section } from "@/components/ui/section";
import { keyChoices } from "@/lib/applications/key-choices";
import { USER_FIELDS } from "@/lib/casdoor/token-fields";
import { updateTokensAction } from "../../actions";
import { EditForm } from "../edit-form";
import { type ApplicationPageProps, viewedApplication } from "../viewed-application";
import { CustomClaims } from "./custom-claims";

const formats = [
  { value: "JWT", label: "JWT", description: "The whole user, with groups and roles, as Casdoor's SDKs read it." },
  { value: "JWT-Standard", label: "JWT-Standard", description: "A profile, under OpenID Connect's names." },
  { value: "JWT-Empty", label: "JWT-Empty", description: "Name and contact details only." },
  { value: "JWT-Custom", label: "JWT-Custom", description: "Only the fields and claims that you list." },
];

export default async function TokensPage(props: ApplicationPageProps) {
  const { ctx, actor, application, editable } = await viewedApplication(props);
  const keys = await keyChoices(ctx, actor, application.orgId);
  return (
    <>
      <Section split title="Tokens" description="Changes apply to tokens issued from now on.">
        <EditForm action={updateTokensAction} application={application} editable={editable}>
          <FieldRow>
            <LifetimeField name="access" label="Access token lifetime" seconds={application.accessTokenSeconds} />
            <LifetimeField name="refresh" label="Refresh token lifetime" seconds={application.refreshTokenSeconds} />
          </FieldRow>
          <SelectField
            name="signingKeyId"
            label="Signing key"
            hint="Casdoor's SDKs accept any token from this key. A key of its own keeps other applications' tokens out."
            options={[
              { value: "", label: "The organization's default" },
              ...keys.map(({ id, name }) => ({ value: id, label: name })),
            ]}
            defaultValue={application.signingKeyId ?? ""}
          />
          <RadioCards
            name="tokenFormat"
            label="Access token format"
            options={formats}
            defaultValue={application.tokenFormat}
          />
          <ListField
            mono
            name="tokenFields"
            label="Fields of JWT-Custom"
            hint={`Any of ${USER_FIELDS.join(", ")}, or Properties.x for a property.`}
            defaultValue={application.tokenFields}
          />
        </EditForm>
      </Section>
      <CustomClaims application={application} editable={editable} />
    </>
  );
}
