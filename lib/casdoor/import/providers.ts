import { providers } from "@/db/schema";
import { anyProviderKind } from "../email-providers";
import { MASK } from "../shapes";
import { shareOut } from "./organizations";
import { putObjects, skip, type Importer, type Step } from "./put-object";
import { isRow, listOf, textOf } from "./read-file";
import { isPlaceholder, type Run } from "./run";
import type { Named } from "./sections";

/** A mail server is in use as soon as it exists, so one that cannot work would stop the organization's mail. */
function repairMailServer(row: Named, warn: Step["warn"], exists: boolean): void {
  if (row.disableSsl === true) row.sslMode ||= "Disable";
  const lacksPassword = row.clientSecret ? isPlaceholder(textOf(row.clientSecret)) : Boolean(row.clientId);
  if (!lacksPassword) return;
  // Only Gatehouse's own export has `security`.
  const exported = row.clientSecret === MASK || (!row.clientSecret && row.security);
  if (!exists && !exported) throw skip("Its password is a placeholder or empty. Add the server in the console.");
  if (!exists) warn("It has no password. Set it in the console, or the organization's mail will not go out.");
  row.clientSecret = undefined;
}

const importer: Importer = {
  section: "providers",
  kind: anyProviderKind,
  table: providers,
  repair(row, { existing, warn }) {
    if (row.category === "Email") return repairMailServer(row, warn, Boolean(existing));
    const unset = ["clientId", "clientSecret"].filter((key) => !row[key] || isPlaceholder(textOf(row[key])));
    for (const key of unset) row[key] = undefined;
    if (unset.length === 0 || existing?.clientSecret === MASK) return;
    // Only Gatehouse's own export has `enabled`, and says so for a provider that needs no secret.
    if (!existing) row.enabled ??= false;
    warn(`It has no usable ${unset.join(" or ")}. Set that in the console, and see that it is enabled.`);
  },
};

/** The file's providers, each in the organization that it comes to belong to. */
export function placedProviders(run: Run): Named[] {
  return shareOut(run, run.data.providers, (application, name) =>
    listOf(application.providers).some((item) => isRow(item) && item.name === name),
  );
}

export const importProviders = (run: Run): Promise<void> => putObjects(run, importer, placedProviders(run));
