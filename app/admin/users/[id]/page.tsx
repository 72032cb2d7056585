import { Checkbox } from "@/components/ui/choice-fields";
import { Code } from "@/components/ui/code-block";
import { DescriptionList } from "@/components/ui/description-list";
import { FieldRow } from "@/components/ui/field";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { getOrganization } from "@/lib/organizations/read-organizations";
import { passwordHintOf } from "@/lib/passwords/rules";
import { updateUserAction } from "../actions";
import { DeleteSection, LockSection, PasswordSection, StatusSection } from "./account-sections";
import { FactorsSection } from "./factors-section";
import { type UserPageProps, viewedUser } from "./viewed-user";

const verbatim = { autoComplete: "off", autoCapitalize: "none", spellCheck: false } as const;

export default async function UserProfilePage(props: UserPageProps) {
  const viewed = await viewedUser(props);
  const { ctx, actor, user, editable } = viewed;
  const organization = await getOrganization(ctx, actor, user.orgId);

  return (
    <>
      <Section split title="Profile" description="They sign in with their email or their username.">
        <Form
          action={updateUserAction}
          hidden={{ id: user.id, version: user.version }}
          submit={editable ? "Save profile" : undefined}
          success="Profile saved."
        >
          {/* Keyed, so that the fields show what was stored: a new address is no longer verified. */}
          <fieldset key={user.email} disabled={!editable} className="contents">
            <FieldRow>
              <TextField name="displayName" label="Name" defaultValue={user.displayName} autoComplete="off" />
              <TextField name="name" label="Username" defaultValue={user.name} required {...verbatim} />
            </FieldRow>
            <FieldRow>
              <TextField name="email" label="Email" defaultValue={user.email ?? ""} inputMode="email" {...verbatim} />
              <TextField name="phone" label="Phone" defaultValue={user.phone} type="tel" autoComplete="off" />
            </FieldRow>
            {user.email && (
              <Checkbox
                name="emailVerified"
                label="Address is verified"
                hint="Changing the email clears this."
                defaultChecked={user.emailVerified}
              />
            )}
          </fieldset>
        </Form>
      </Section>

      <Section split title="Details" description="Applications know them by these.">
        <DescriptionList
          items={[
            { label: "Subject", value: <Code>{`${organization.name}/${user.name}`}</Code> },
            { label: "User ID", value: <Code>{user.id}</Code> },
            { label: "Created", value: <Time value={user.createdAt} format="datetime" /> },
            { label: "Last sign-in", value: <Time value={user.lastSignInAt} format="datetime" /> },
          ]}
        />
        {Object.keys(user.properties).length > 0 && (
          <>
            <h3 className="border-t pt-4 font-medium">Properties</h3>
            <DescriptionList items={Object.entries(user.properties).map(([label, value]) => ({ label, value }))} />
          </>
        )}
      </Section>

      <FactorsSection {...viewed} />

      {editable && (
        <>
          {!ctx.config.iam && (
            <>
              <PasswordSection {...viewed} hint={passwordHintOf(organization)} />
              <LockSection {...viewed} />
            </>
          )}
          <StatusSection {...viewed} />
          <DeleteSection {...viewed} />
        </>
      )}
    </>
  );
}
