import { enforceCommand } from "@/lib/casdoor/enforce-command";
import type { PermissionDetails } from "./read-permissions";

/** A curl line that asks about this permission. It asks the whole organization, so that every deny has its say. */
export function exampleRequest(
  url: string,
  orgName: string,
  { users, scopes, resources, actions }: Pick<PermissionDetails, "users" | "scopes" | "resources" | "actions">,
): string {
  const subject = `${orgName}/${users[0]?.name ?? "USERNAME"}`;
  const request = [subject, ...scopes.slice(0, 1), resources[0] ?? "RESOURCE", actions[0] ?? "ACTION"];
  return enforceCommand(url, { owner: orgName }, request);
}
