import { KeyRound } from "lucide-react";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { PermissionSentence } from "@/components/console/permissions/permission-sentence";
import { Effect } from "@/components/console/permissions/permission-status";
import { Alert } from "@/components/ui/alert";
import { EmptyState } from "@/components/ui/empty-state";
import { Row, Rows, Section } from "@/components/ui/section";
import { effectivePermissions } from "@/lib/users/effective-permissions";
import { type UserPageProps, viewedUser } from "../viewed-user";

export default async function UserPermissionsPage(props: UserPageProps) {
  const { ctx, actor, user, label } = await viewedUser(props);
  const permissions = await forPage(effectivePermissions(ctx, actor, user));
  return (
    <>
      {user.disabled && <Alert>{label} is disabled, and is refused everything until someone enables them.</Alert>}
      <Section
        flush
        title="Effective permissions"
        description="Those in force that name them, or one of their groups or roles."
      >
        {permissions.length === 0 ? (
          <EmptyState
            icon={<KeyRound />}
            title="No permissions yet"
            description="Give them a role, or add them to a group that has some."
          />
        ) : (
          <Rows>
            {permissions.map((permission) => (
              <Row key={permission.id} actions={<Effect effect={permission.effect} />}>
                <Link
                  href={`/admin/permissions/${permission.id}`}
                  prefetch={false}
                  className="rounded-xs font-medium wrap-anywhere hover:underline"
                >
                  {permission.displayName || permission.name}
                </Link>
                <p className="text-[13px]">
                  <PermissionSentence permission={permission} />
                </p>
              </Row>
            ))}
          </Rows>
        )}
      </Section>
    </>
  );
}
