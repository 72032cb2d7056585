import { z } from "zod";

export const consoleRole = z.enum(["owner", "admin", "user-manager", "policy-editor", "auditor"]);

export type ConsoleRole = z.infer<typeof consoleRole>;

export const consoleRoleLabels: Record<ConsoleRole, { label: string; summary: string }> = {
  owner: { label: "Owner", summary: "Everything, in every organization." },
  admin: { label: "Admin", summary: "Everything in this organization." },
  "user-manager": { label: "User manager", summary: "Adds, edits and disables users." },
  "policy-editor": { label: "Policy editor", summary: "Edits roles, permissions and rules." },
  auditor: { label: "Auditor", summary: "Reads everything, including the audit log, and changes nothing." },
};
