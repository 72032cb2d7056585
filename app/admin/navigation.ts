import {
  AppWindow,
  Braces,
  Building2,
  FileKey,
  FlaskConical,
  FolderTree,
  Import,
  KeyRound,
  LayoutDashboard,
  Link2,
  LogIn,
  type LucideIcon,
  MailPlus,
  ScrollText,
  Server,
  Send,
  Shield,
  Table2,
  UsersRound,
  Webhook,
} from "lucide-react";
import type { Resource } from "@/lib/access/authorize";

export interface NavigationEntry {
  label: string;
  href: string;
  icon: LucideIcon;
  /** The entry shows to those who may read this. */
  resource: Resource;
  /** The heading it stands under. Headings come in the order of their first entry. */
  group?: string;
}

export const navigation: NavigationEntry[] = [
  { label: "Overview", href: "/admin", icon: LayoutDashboard, resource: "organization" },
  {
    label: "Organizations",
    href: "/admin/organizations",
    icon: Building2,
    resource: "organization",
    group: "Directory",
  },
  { label: "Users", href: "/admin/users", icon: UsersRound, resource: "user", group: "Directory" },
  { label: "Groups", href: "/admin/groups", icon: FolderTree, resource: "group", group: "Directory" },
  { label: "Invitations", href: "/admin/invitations", icon: MailPlus, resource: "invitation", group: "Directory" },
  { label: "Linked accounts", href: "/admin/linked-accounts", icon: Link2, resource: "user", group: "Directory" },
  { label: "Roles", href: "/admin/roles", icon: Shield, resource: "role", group: "Access" },
  { label: "Permissions", href: "/admin/permissions", icon: KeyRound, resource: "permission", group: "Access" },
  { label: "Models", href: "/admin/models", icon: Braces, resource: "model", group: "Access" },
  { label: "Rule sets", href: "/admin/rule-sets", icon: Table2, resource: "rule-set", group: "Access" },
  { label: "Workbench", href: "/admin/workbench", icon: FlaskConical, resource: "decision", group: "Access" },
  { label: "Applications", href: "/admin/applications", icon: AppWindow, resource: "application", group: "Connect" },
  { label: "Providers", href: "/admin/providers", icon: LogIn, resource: "provider", group: "Connect" },
  { label: "Signing keys", href: "/admin/keys", icon: FileKey, resource: "signing-key", group: "Connect" },
  { label: "Webhooks", href: "/admin/webhooks", icon: Webhook, resource: "webhook", group: "Connect" },
  { label: "Deliveries", href: "/admin/deliveries", icon: Send, resource: "webhook", group: "Monitor" },
  { label: "Audit log", href: "/admin/audit", icon: ScrollText, resource: "audit", group: "Monitor" },
  { label: "Import", href: "/admin/import", icon: Import, resource: "system", group: "Monitor" },
  { label: "System", href: "/admin/system", icon: Server, resource: "system", group: "Monitor" },
];
