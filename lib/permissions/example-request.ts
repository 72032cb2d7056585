import { enforceCommand } from "@/lib/casdoor/enforce-command";
import { DEFAULT_MODEL, SCOPED_MODEL } from "@/lib/policies/permission-rules";
import type { PermissionDetails } from "./read-permissions";

/**
 * A curl line that asks about this permission. It asks the whole organization, so that every deny has its say.
 * `fields` is the `r` of the permission's model, if it has one.
 */
export function exampleRequest(
  url: string,
  orgName: string,
  { users, scopes, resources, actions }: Pick<PermissionDetails, "users" | "scopes" | "resources" | "actions">,
  fields: readonly string[] = scopes.length > 0 ? SCOPED_MODEL.request : DEFAULT_MODEL.request,
): string {
  const subject = `${orgName}/${users[0]?.name ?? "USERNAME"}`;
  const values = [subject, resources[0] ?? "RESOURCE", actions[0] ?? "ACTION"];
  const request = fields.map((field) =>
    field === "dom" ? (scopes[0] ?? "") : (values.shift() ?? field.toUpperCase()),
  );
  return enforceCommand(url, { owner: orgName }, request);
}
