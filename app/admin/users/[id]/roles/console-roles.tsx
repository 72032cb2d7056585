import { CheckboxCards } from "@/components/ui/choice-fields";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { can, holds } from "@/lib/access/authorize";
import { consoleRole, consoleRoleLabels } from "@/lib/access/schemas";
import { grantOf, rolesIn } from "@/lib/users/console-roles";
import { setConsoleRolesAction } from "../../actions";
import type { ViewedUser } from "../viewed-user";

export function ConsoleRoles({ viewed: { ctx, actor, user, editable } }: { viewed: ViewedUser }) {
  const held = rolesIn(user.orgId, user.grants);
  const mayGive = editable && can(ctx, actor, user.orgId, "console-role", "update");
  const options = consoleRole.options.map((role) => ({
    value: role,
    label: consoleRoleLabels[role].label,
    description: consoleRoleLabels[role].summary,
    disabled: !holds(ctx, actor, grantOf(role, user.orgId)),
  }));

  return (
    <Section
      split
      title="Console roles"
      description="What they may do in this console. Nobody can give a role that they do not hold."
    >
      <Form
        action={setConsoleRolesAction}
        hidden={{ id: user.id, version: user.version }}
        submit={mayGive ? "Save console roles" : undefined}
        success="Console roles saved."
      >
        <CheckboxCards
          key={held.join()}
          name="consoleRoles"
          label="Console roles"
          hideLabel
          options={options}
          defaultValue={held}
          disabled={!mayGive}
        />
      </Form>
    </Section>
  );
}
