import { ShieldCheck } from "lucide-react";
import { Badge, Status } from "@/components/ui/badge";
import { consoleRoleLabels } from "@/lib/access/schemas";
import { rolesIn } from "@/lib/users/console-roles";
import type { UserView } from "@/lib/users/read-users";

export function UserStatus({ user }: { user: UserView }) {
  return user.disabled ? <Status>Disabled</Status> : <Status tone="success">Active</Status>;
}

export function ConsoleRoleBadges({ user }: { user: UserView }) {
  return (
    <span className="flex flex-wrap gap-1 empty:hidden">
      {rolesIn(user.orgId, user.grants).map((role) => (
        <Badge key={role} icon={<ShieldCheck />}>
          {consoleRoleLabels[role].label}
        </Badge>
      ))}
    </span>
  );
}
