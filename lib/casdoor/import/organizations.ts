import { eq } from "drizzle-orm";
import { applications, organizations } from "@/db/schema";
import { getApplicationByName } from "@/lib/applications/read-applications";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { orNull } from "@/lib/refusal";
import { DEFAULT_KEY_NAME } from "@/lib/signing-keys/schemas";
import { organizationKind } from "../organizations";
import { ADMIN_OWNER } from "../shapes";
import { putObjects, type Importer, type Step } from "./put-object";
import { isRow, listOf, textOf } from "./read-file";
import { rowKey, type Run } from "./run";
import type { Named } from "./sections";

/** Applications come in after their organization, so a default one that is not here yet has to wait. */
async function deferDefaultApplication(row: Named, { run, id, existing }: Step): Promise<void> {
  const { ctx, actor, reporter } = run;
  const defaultApplication = textOf(row.defaultApplication);
  const isHere = async (): Promise<boolean> =>
    (await orNull(getApplicationByName(ctx, actor, defaultApplication)))?.orgName === id.name;
  if (!defaultApplication || (existing && (await isHere()))) return;
  row.defaultApplication = undefined;
  run.later.push(async () => {
    if (!run.met.get(rowKey("organizations", id.name))) return;
    if (await isHere()) await organizationKind.update(ctx, actor, id, { defaultApplication });
    else
      reporter.add(
        "organizations",
        id.name,
        "warning",
        `It has no application "${defaultApplication}" to be its default.`,
      );
  });
}

/** Casdoor's file lifts no requirement: one that was made here is newer. */
function repairMfaItems(row: Named, { warn }: Step): void {
  const required = listOf(row.mfaItems).filter((item) => isRow(item) && item.rule === "Required");
  if (required.some((item) => isRow(item) && item.name !== "app")) {
    warn("Codes by email or SMS are no second step here. An authenticator app or a passkey is required instead.");
  }
  row.mfaItems = required.length > 0 ? required : undefined;
}

const importer: Importer = {
  section: "organizations",
  kind: organizationKind,
  table: organizations,
  homeOf: () => ADMIN_OWNER,
  async repair(row, step) {
    const { warn } = step;
    row.owner = ADMIN_OWNER;
    await deferDefaultApplication(row, step);
    for (const field of ["masterPassword", "defaultPassword"]) {
      if (row[field]) warn(`${field} is dropped: no password opens more than one account here.`);
      row[field] = undefined;
    }
    repairMfaItems(row, step);
  },
};

export async function importOrganizations(run: Run): Promise<void> {
  const { db } = run.ctx;
  if (run.start) {
    const { untouched } = run.start;
    const [org] = await db.select().from(organizations).where(eq(organizations.name, BUILT_IN_ORGANIZATION));
    const [app] = await db.select().from(applications).where(eq(applications.name, BUILT_IN_APPLICATION));
    if (org?.version === 1) untouched.add(rowKey("organizations", org.name));
    if (app?.version === 1) untouched.add(rowKey("applications", app.name));
  }
  await putObjects(run, importer);
  for (const { id, name } of await db.select().from(organizations)) {
    run.orgIds.set(name, id);
    // Whether it is still as generated is for the import of certs to see.
    run.start?.untouched.add(rowKey("certs", `${name}/${DEFAULT_KEY_NAME}`));
  }
}

/**
 * Casdoor shares what `admin` owns among all organizations, and Gatehouse shares nothing. So each organization whose
 * applications use such a row gets a copy, and one that none uses goes to `built-in`.
 */
export function shareOut(run: Run, rows: Named[], uses: (application: Named, name: string) => boolean): Named[] {
  const isShared = ({ owner }: Named): boolean => !owner || owner === ADMIN_OWNER;
  return rows.flatMap((row) => {
    if (!isShared(row)) return row;
    const users = run.data.applications.filter((application) => uses(application, row.name));
    const hasOwn = (owner: string): boolean => rows.some((other) => other.owner === owner && other.name === row.name);
    const homes = [...new Set(users.map(({ organization }) => textOf(organization)))].filter(
      (owner) => run.orgIds.has(owner) && !hasOwn(owner),
    );
    return (homes.length > 0 ? homes : [BUILT_IN_ORGANIZATION]).map((owner) => ({ ...row, owner }));
  });
}
