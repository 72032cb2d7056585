import type { Metadata } from "next";
import { Alert } from "@/components/ui/alert";
import { CheckboxCards } from "@/components/ui/choice-fields";
import { CopyField } from "@/components/ui/copy";
import { FieldRow } from "@/components/ui/field";
import { SelectField, TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { doorChoices, signInAddress } from "@/lib/organizations/door";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { passwordRules } from "@/lib/passwords/rules";
import { doorOf } from "@/lib/sign-in/doors";
import { setPasswordRulesAction, updateOrganizationAction } from "../actions";
import { DeleteOrganization } from "./delete-organization";
import { openOrganization, type OrganizationPageProps } from "./open-organization";

export const metadata: Metadata = { title: "Organization settings" };

const ruleOptions = passwordRules.map(({ option, label, need }) => ({
  value: option,
  label,
  description: `Use ${need}.`,
}));

const twoStepOptions = [
  { value: "nobody", label: "Nobody" },
  { value: "admins", label: "Admins: anyone with a console role" },
  { value: "everyone", label: "Everyone" },
];

export default async function OrganizationPage(props: OrganizationPageProps) {
  const { ctx, actor, org, may } = await openOrganization(props);
  const disabled = !may("organization", "update");
  const builtIn = org.name === BUILT_IN_ORGANIZATION;
  const applications = may("application", "read") ? await doorChoices(ctx, actor, org.id) : undefined;
  const form = { hidden: { id: org.id, version: org.version }, success: "Saved." };
  return (
    <>
      {!(await doorOf(ctx, org.id)) && (
        <Alert tone="danger">Nobody can sign in here yet. Add an application that allows sign-in.</Alert>
      )}
      <Section
        split
        title="Name"
        description="Renaming changes its sign-in address, and the owner in tokens and API ids."
      >
        <Form action={updateOrganizationAction} {...form} submit={disabled ? undefined : "Save name"}>
          <fieldset disabled={disabled} className="contents">
            <FieldRow>
              <TextField
                name="name"
                label="Name"
                defaultValue={org.name}
                readOnly={builtIn}
                autoComplete="off"
                required
              />
              <TextField name="displayName" label="Display name" optional defaultValue={org.displayName} />
            </FieldRow>
          </fieldset>
        </Form>
      </Section>
      <Section split title="Portal" description="Where its people sign in, and what they see there.">
        <Form action={updateOrganizationAction} {...form} submit={disabled ? undefined : "Save portal"}>
          <CopyField label="Sign-in address" value={signInAddress(ctx, org)} />
          <fieldset disabled={disabled} className="contents">
            {applications && (
              <SelectField
                name="defaultApplicationId"
                label="Default application"
                hint="The sign-in address opens this one, with its providers and sign-up."
                defaultValue={org.defaultApplicationId ?? ""}
                options={[
                  { value: "", label: "The oldest that takes a password" },
                  ...applications.map(({ id, name }) => ({ value: id, label: name })),
                ]}
              />
            )}
            <TextField
              name="portalName"
              label="Portal name"
              hint="Left empty, each application shows its own name."
              optional
              defaultValue={org.portalName}
            />
            <TextField
              name="logo"
              label="Logo address"
              type="url"
              hint="For applications without a logo. It is shown on black."
              optional
              defaultValue={org.logo}
            />
          </fieldset>
        </Form>
      </Section>
      <Section
        split
        title="Password rules"
        description="For new passwords. Each needs 8 characters in any case, and common ones are refused."
      >
        <Form action={setPasswordRulesAction} {...form} submit={disabled ? undefined : "Save rules"}>
          <CheckboxCards
            name="passwordOptions"
            label="Password rules"
            hideLabel
            options={ruleOptions}
            defaultValue={org.passwordOptions}
            disabled={disabled}
          />
        </Form>
      </Section>
      <Section
        split
        title="Two-step sign-in"
        description="People without an authenticator app or a passkey set one up at their next sign-in."
      >
        <Form action={updateOrganizationAction} {...form} submit={disabled ? undefined : "Save requirement"}>
          <SelectField
            name="twoStepRequiredOf"
            label="Required of"
            hint="Anyone who has set up a second step is always asked for it."
            defaultValue={org.twoStepRequiredOf}
            options={twoStepOptions}
            disabled={disabled}
          />
        </Form>
      </Section>
      {!builtIn && can(ctx, actor, null, "organization", "delete") && (
        <DeleteOrganization ctx={ctx} actor={actor} org={org} />
      )}
    </>
  );
}
