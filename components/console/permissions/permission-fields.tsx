import { asOptions } from "@/components/console/roles/role-links";
import { CheckboxCards, RadioCards, Switch } from "@/components/ui/choice-fields";
import { DateTimeField } from "@/components/ui/date-time-field";
import { FieldRow } from "@/components/ui/field";
import { SelectField, TextField } from "@/components/ui/fields";
import { ListField } from "@/components/ui/list-field";
import { Picker } from "@/components/ui/picker";
import { Section } from "@/components/ui/section";
import type { Option } from "@/lib/lists/schemas";
import type { PermissionDetails } from "@/lib/permissions/read-permissions";
import type { SubjectPattern } from "@/lib/permissions/schemas";

const effects = [
  { value: "allow", label: "Allow", description: "They may, unless another permission denies it." },
  { value: "deny", label: "Deny", description: "They may not, whatever other permissions allow." },
];

const approvals = [
  { value: "approved", label: "Approved" },
  { value: "pending", label: "Awaiting approval" },
  { value: "rejected", label: "Rejected" },
];

interface PermissionFieldsProps {
  permission: Partial<PermissionDetails>;
  searchUsers: (text: string) => Promise<Option[]>;
  searchGroups: (text: string) => Promise<Option[]>;
  searchRoles: (text: string) => Promise<Option[]>;
  searchModels: (text: string) => Promise<Option[]>;
  disabled?: boolean;
}

interface PatternsProps {
  name: string;
  label: string;
  patterns?: SubjectPattern[];
  description?: string;
}

/** Patterns arrive through the API. The form shows those a permission has, so that they can be taken away. */
function Patterns({
  name,
  label,
  patterns = [],
  description = "Plain text, unless the model reads it as a pattern.",
}: PatternsProps) {
  if (patterns.length === 0) return null;
  const options = patterns.map((value) => ({ value, label: value, description }));
  return <CheckboxCards name={name} label={label} options={options} defaultValue={patterns} />;
}

export function PermissionFields({
  permission,
  searchUsers,
  searchGroups,
  searchRoles,
  searchModels,
  disabled,
}: PermissionFieldsProps) {
  const { users = [], groups = [], roles = [], effect = "allow", enabled = true, approval = "approved" } = permission;
  const { modelId, model } = permission;
  return (
    <fieldset disabled={disabled} className="flex min-w-0 flex-col gap-4">
      <Section split title="Naming" description="How programs and people tell it from others.">
        <FieldRow>
          <TextField
            name="name"
            label="Name"
            hint="Such as read-reports."
            defaultValue={permission.name}
            autoComplete="off"
            required
          />
          <TextField name="displayName" label="Display name" optional defaultValue={permission.displayName} />
        </FieldRow>
        <TextField name="description" label="Description" optional defaultValue={permission.description} />
      </Section>

      <Section
        split
        title="Who"
        description="Everyone who holds one of the roles or is in one of the groups, and each of the users."
      >
        <Picker
          multiple
          name="roleIds"
          label="Roles"
          search={searchRoles}
          defaultValue={asOptions(roles)}
          disabled={disabled}
        />
        <Picker
          multiple
          name="groupIds"
          label="Groups"
          search={searchGroups}
          defaultValue={asOptions(groups)}
          disabled={disabled}
        />
        <Picker
          multiple
          name="userIds"
          label="Users"
          search={searchUsers}
          defaultValue={asOptions(users)}
          disabled={disabled}
        />
        <Patterns name="rolePatterns" label="Role patterns" patterns={permission.rolePatterns} />
        <Patterns
          name="groupPatterns"
          label="Group patterns"
          patterns={permission.groupPatterns}
          description="A member of any group."
        />
        <Patterns name="userPatterns" label="User patterns" patterns={permission.userPatterns} />
      </Section>

      <Section split title="May do what, to what" description="Every action applies to every resource.">
        <RadioCards name="effect" label="Effect" options={effects} defaultValue={effect} />
        <ListField
          mono
          name="actions"
          label="Actions"
          hint="Such as read or approve."
          defaultValue={permission.actions}
          disabled={disabled}
        />
        <ListField
          mono
          name="resources"
          label="Resources"
          hint="Such as reports or /api/invoices."
          defaultValue={permission.resources}
          disabled={disabled}
        />
        <ListField
          mono
          optional
          name="scopes"
          label="Scopes"
          hint="Such as a tenant or a project. With scopes, it answers only requests that name one of them. Without, an allow answers only requests that name none, and a deny holds in every scope."
          defaultValue={permission.scopes}
          disabled={disabled}
        />
        <Picker
          optional
          name="modelId"
          label="Model"
          hint="Decides what matches, such as paths like /orders/:id. Without one, actions and resources must be exactly what the application asks, capitals included."
          placeholder="Exact match"
          search={searchModels}
          defaultValue={modelId && model ? { id: modelId, label: model } : null}
          disabled={disabled}
        />
      </Section>

      <Section
        split
        title="When"
        description="A permission that is off, unapproved or expired neither allows nor denies."
      >
        <Switch name="enabled" label="Enabled" defaultChecked={enabled} />
        <FieldRow>
          <DateTimeField
            name="expiresAt"
            label="Expires"
            optional
            hint="In your time zone."
            defaultValue={permission.expiresAt}
          />
          <SelectField name="approval" label="Approval" options={approvals} defaultValue={approval} />
        </FieldRow>
      </Section>
    </fieldset>
  );
}
