import { listed } from "@/components/console/roles/wording";
import type { PermissionDetails } from "@/lib/permissions/read-permissions";

interface SentenceProps {
  permission: PermissionDetails;
  /** How many of each list to name. */
  max?: number;
}

/** Who may do what to what. */
export function PermissionSentence({ permission, max = 8 }: SentenceProps) {
  const { users, groups, roles, userPatterns, rolePatterns, effect, actions, resources, scopes } = permission;
  const subjects = [
    ...roles.map(({ name }) => `the role ${name}`),
    ...groups.map(({ name }) => `the group ${name}`),
    ...(permission.groupPatterns.length > 0 ? ["any group"] : []),
    ...users.map(({ name }) => name),
    ...[...new Set([...userPatterns, ...rolePatterns])].map((pattern) => `the subject ${pattern}`),
  ];
  const strong = (items: string[]) => <b className="font-medium text-foreground">{listed(items, max)}</b>;
  if (subjects.length === 0) return <span className="text-muted">It names nobody yet, so it has no effect.</span>;
  if (actions.length === 0 || resources.length === 0) {
    return <span className="text-muted">It lacks an action or a resource, so it has no effect.</span>;
  }
  return (
    <span className="font-normal wrap-anywhere text-muted">
      {effect === "allow" ? "Allows" : "Forbids"} {strong(subjects)} to {strong(actions)} {strong(resources)}
      {scopes.length > 0 && <> in {strong(scopes)}</>}.
    </span>
  );
}
