import { counted } from "@/components/console/roles/wording";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Section } from "@/components/ui/section";
import { contentsOf } from "@/lib/organizations/contents";
import { deleteOrganizationAction } from "../actions";
import type { OpenOrganization } from "./open-organization";

export async function DeleteOrganization({ ctx, actor, org }: Omit<OpenOrganization, "may">) {
  const contents = await contentsOf(ctx, actor, org.id);
  return (
    <Section
      tone="danger"
      title="Delete this organization"
      description="Everything in it goes too. Its audit events stay."
      actions={
        <ConfirmDialog
          trigger="Delete"
          title={`Delete ${org.name}?`}
          description="Its people are signed out and its applications stop working. This cannot be undone. Deleted with it:"
          confirm="Delete organization"
          typedName={org.name}
          action={deleteOrganizationAction}
          hidden={{ id: org.id }}
        >
          <ul className="list-disc pl-5">
            {contents.map(({ noun, count }) => (
              <li key={noun}>{counted(count, noun)}</li>
            ))}
            <li>any invitations, sessions, tokens and linked accounts</li>
          </ul>
        </ConfirmDialog>
      }
    />
  );
}
