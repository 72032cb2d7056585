import type { PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { checkInvitation } from "@/lib/invitations/redeem";
import { invitationQuery } from "@/lib/invitations/schemas";
import { isRefusal } from "@/lib/refusal";
import { portalParams, type Portal } from "@/lib/sign-in/portal";
import { enterInvitationAction } from "./actions";

export interface Invited {
  code: string;
  /** Empty when it is for anyone. */
  email: string;
}

/** The invitation in the page's address, or why it does not work. */
export async function pageInvitation(
  portal: Portal,
  props: PortalPageProps,
): Promise<{ invited?: Invited; problem?: string }> {
  const { ctx, actor } = await visitor();
  const code = invitationQuery.parse(await props.searchParams).invitationCode;
  if (!code || ctx.config.iam) return {};
  try {
    const { email } = await checkInvitation(ctx, { portal, ip: actor.ip }, code);
    return { invited: { code, email } };
  } catch (error) {
    if (isRefusal(error)) return { problem: error.message };
    throw error;
  }
}

export function InvitationCodeForm({ portal }: { portal: Portal }) {
  return (
    <Form action={enterInvitationAction} hidden={portalParams(portal)} submit="Continue">
      <TextField
        name="invitationCode"
        label="Invitation code"
        autoComplete="off"
        autoCapitalize="none"
        autoFocus
        required
      />
    </Form>
  );
}
