import type { Actor } from "@/lib/access/actor";
import { type Action, can, type Resource } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import type { Destination } from "@/lib/palette/schemas";
import { navigation } from "./navigation";

interface PalettePage {
  label: string;
  href: string;
  group?: string;
  resource: Resource;
  action?: Action;
}

const workbench = (label: string, path: string): PalettePage => {
  return { label, href: `/admin/workbench/${path}`, group: "Workbench", resource: "decision" };
};

/** Those that the sidebar does not list. */
const innerPages: PalettePage[] = [
  workbench("Who can", "who-can"),
  workbench("Role graph", "graph"),
  workbench("Matrix", "matrix"),
  workbench("Policy tests", "tests"),
  workbench("Policy history", "history"),
  workbench("Decision log", "decisions"),
  { label: "New permission", href: "/admin/permissions/new", resource: "permission", action: "create" },
  { label: "New model", href: "/admin/models/new", resource: "model", action: "create" },
  { label: "New provider", href: "/admin/providers/new", resource: "provider", action: "create" },
  { label: "New webhook", href: "/admin/webhooks/new", resource: "webhook", action: "create" },
  { label: "Import users", href: "/admin/users/import", resource: "user", action: "create" },
  { label: "Your account", href: "/account", resource: "organization" },
];

export function palettePages(ctx: Context, actor: Actor, orgId: string): Destination[] {
  const pages: PalettePage[] = [...navigation, ...innerPages];
  return pages
    .filter(({ resource, action = "read" }) => can(ctx, actor, orgId, resource, action))
    .map(({ label, href, group }) => ({
      section: "Pages",
      label,
      href,
      hint: href === "/admin/workbench" ? "Playground" : group,
    }));
}
