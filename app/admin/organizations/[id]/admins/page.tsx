import { ShieldCheck } from "lucide-react";
import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { searchUsersAction } from "@/app/admin/users/actions";
import { userHref } from "@/app/admin/users/href";
import { Identity } from "@/components/ui/avatar";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/empty-state";
import { Form } from "@/components/ui/form";
import { Picker } from "@/components/ui/picker";
import { Row, Rows, Section } from "@/components/ui/section";
import { listAdmins } from "@/lib/organizations/admins";
import { appointAdminAction, removeAdminAction } from "../../actions";
import { openOrganization, type OrganizationPageProps } from "../open-organization";

export const metadata: Metadata = { title: "Organization admins" };

export default async function AdminsPage(props: OrganizationPageProps) {
  const { ctx, actor, org, may } = await openOrganization(props);
  const admins = await forPage(listAdmins(ctx, actor, org.id));
  const appoints = may("console-role", "update");
  const appoint = (
    <Dialog title="Appoint an admin" trigger="Appoint an admin" triggerLook={{ variant: "primary" }}>
      <Form action={appointAdminAction} hidden={{ orgId: org.id }} submit="Appoint">
        <Picker
          name="userId"
          label="User"
          hint="One of this organization's users. Add them under Users first."
          search={searchUsersAction.bind(null, org.id)}
          exclude={admins.map(({ id }) => id)}
        />
      </Form>
    </Dialog>
  );
  return (
    <Section
      flush
      title="Admins"
      description="They run this organization, and see no other."
      actions={appoints && appoint}
    >
      {admins.length === 0 && (
        <EmptyState icon={<ShieldCheck />} title="No admins yet" description="Until it has one, owners run it." />
      )}
      <Rows>
        {admins.map(({ id, name, displayName, email }) => (
          <Row
            key={id}
            actions={
              appoints && (
                <ConfirmDialog
                  trigger={
                    <>
                      Remove<span className="sr-only"> {name}</span>
                    </>
                  }
                  title={`Remove ${name} as admin?`}
                  description="Their account and their other console roles stay."
                  confirm="Remove admin"
                  action={removeAdminAction}
                  hidden={{ orgId: org.id, userId: id }}
                />
              )
            }
          >
            <Link href={userHref(id)}>
              <Identity name={displayName || name} detail={email ?? name} />
            </Link>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
