import type { Step } from "@/components/console/next-steps";
import type { Resource } from "@/lib/access/authorize";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";

/** From an empty organization to an application's first decision. `resource` is what a step creates. */
export function nextSteps(
  orgName: string,
  counts: Partial<Record<Resource, number>>,
): (Step & { resource: Resource })[] {
  const { user = 0, role = 0, permission = 0, application = 0 } = counts;
  // The built-in organization starts with its owner and the portal's own application.
  const given = orgName === BUILT_IN_ORGANIZATION ? 1 : 0;
  return [
    {
      resource: "user",
      title: "Bring in a colleague",
      description: "Add them yourself, or let them sign up on the portal.",
      link: { label: "Go to users", href: "/admin/users" },
      done: user > given,
    },
    {
      resource: "role",
      title: "Create a role",
      description: "A role gathers the people who need the same access.",
      link: { label: "Go to roles", href: "/admin/roles" },
      done: role > 0,
    },
    {
      resource: "permission",
      title: "Grant a permission",
      description: "Say who may take which actions on which resources.",
      link: { label: "Go to permissions", href: "/admin/permissions" },
      done: permission > 0,
    },
    {
      resource: "application",
      title: "Connect an application",
      description: "It gets credentials, and can then ask whether a user may do something.",
      link: { label: "Go to applications", href: "/admin/applications" },
      done: application > given,
    },
  ];
}
