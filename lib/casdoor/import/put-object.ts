import { isDeepStrictEqual } from "node:util";
import { and, eq, sql } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import { asRefusal } from "@/lib/database-errors";
import { isRefusal, orNull, Refusal } from "@/lib/refusal";
import { checked, type ObjectId, type ObjectKind } from "../shapes";
import { badFile, textOf, type Row } from "./read-file";
import { readTime, rowKey, type Run } from "./run";
import type { Named, Section } from "./sections";

/** One row on its way in. */
export interface Step {
  run: Run;
  id: ObjectId;
  /** The object as the API shows it, if it exists already. */
  existing: Row | null;
  warn: (reason: string) => void;
}

/** How the rows of one section come in, through the API's translation for their kind. */
export interface Importer {
  section: Section;
  kind: Pick<ObjectKind<object>, "body" | "get" | "add" | "update">;
  table: PgTable & { name: PgColumn; createdAt: PgColumn; orgId?: PgColumn };
  /** The row's organization, where that is not its `owner`. */
  homeOf?(row: Named): string;
  /** Repairs a copy of the row. A refusal skips it. */
  repair?(row: Named, step: Step): Promise<void> | void;
  /** In place of the kind's `add` and `update`. Resolves to whether anything changed. */
  write?(row: Named, step: Step): Promise<boolean>;
  /** Whether leaving the row out would let someone in, so that the import has to stop instead. */
  restricts?(row: Named): boolean;
}

const TEXT_LISTS = `redirectUris grantTypes tokenFields tags users groups roles domains resources actions events
  objectFields passwordOptions`.split(/\s+/);
const OBJECT_LISTS = ["signupItems", "signinMethods", "providers", "tokenAttributes", "headers"];

/** Nothing depends on these, so a bad one is not worth losing the row for. */
const COSMETIC = ["displayName", "description", "logo", "homepageUrl"];

export const splitList = (text: string): string[] => text.split(",").flatMap((item) => item.trim() || []);

function repairLists(row: Row, warn: Step["warn"]): void {
  for (const field of [...TEXT_LISTS, ...OBJECT_LISTS]) {
    const value = row[field];
    if (typeof value !== "string") continue;
    const splits = TEXT_LISTS.includes(field);
    row[field] = splits ? splitList(value) : undefined;
    if (value) warn(`${field} is text, not a list, and is ${splits ? "split at its commas" : "left out"}.`);
  }
}

/** Adds or updates the object with the kind's own operations. */
export async function writeObject(kind: Importer["kind"], row: Row, step: Step): Promise<boolean> {
  const { ctx, actor } = step.run;
  try {
    const body = checked(kind.body, row);
    if (step.existing) return await kind.update(ctx, actor, step.id, body);
    await kind.add(ctx, actor, body);
    return true;
  } catch (error) {
    if (!isRefusal(error) || !error.field || !COSMETIC.includes(error.field) || !row[error.field]) throw error;
    step.warn(`${error.message} It is left out.`);
    return writeObject(kind, { ...row, [error.field]: undefined }, step);
  }
}

async function keepCreatedTime({ table }: Importer, row: Named, { run, id }: Step): Promise<void> {
  const time = readTime(textOf(row.createdTime));
  if (!time) return;
  const named = and(eq(table.name, id.name), table.orgId && eq(table.orgId, run.orgIds.get(id.owner)));
  await run.ctx.db.execute(sql`update ${table} set created_at = ${time} where ${named}`);
}

async function apply(importer: Importer, row: Named, run: Run, id: ObjectId, label: string): Promise<void> {
  const { section, kind } = importer;
  const { ctx, actor, reporter, start } = run;
  if (section !== "organizations" && !run.orgIds.has(id.owner)) throw noOrganization(id.owner);
  const read = async (): Promise<Row | null> => (await orNull(kind.get(ctx, actor, id))) as Row | null;
  const existing = await read();
  if (existing && start && !start.untouched.has(rowKey(section, label))) return reporter.count(section, "unchanged");

  const warnings: string[] = [];
  const step: Step = { run, id, existing, warn: (reason) => warnings.push(reason) };
  repairLists(row, step.warn);
  await importer.repair?.(row, step);
  const changed = await (importer.write?.(row, step) ?? writeObject(kind, row, step));
  if (!existing) await keepCreatedTime(importer, row, step);

  if (!existing) reporter.add(section, label, "created");
  else if (changed) reporter.add(section, label, "changed", differences(existing, await read()));
  else reporter.count(section, "unchanged");
  for (const reason of warnings) reporter.add(section, label, "warning", reason);
}

function differences(before: Row, after: Row | null): string {
  const fields = Object.keys(before).filter(
    (key) => !key.endsWith("Time") && !isDeepStrictEqual(before[key], after?.[key]),
  );
  return `The file differs in ${fields.join(", ") || "a secret or a time"}.`;
}

export const skip = (message: string): Refusal => new Refusal("input.invalid", { message });

export const noOrganization = (name: string): Refusal =>
  skip(name ? `There is no organization "${name.slice(0, 100)}".` : "It names no organization.");

/** Imports each row, or reports why not. */
export async function putObjects(run: Run, importer: Importer, rows = run.data[importer.section]): Promise<void> {
  const { section } = importer;
  for (const given of rows) {
    const row = { ...given };
    const id = { owner: importer.homeOf?.(row) ?? textOf(row.owner), name: row.name };
    const label = section === "organizations" || section === "applications" ? id.name : `${id.owner}/${id.name}`;
    const key = rowKey(section, label);
    const repeated = run.met.has(key);
    try {
      if (repeated) throw skip("An earlier row has the same name.");
      if (run.start?.applied.has(key)) run.reporter.count(section, "unchanged");
      else await apply(importer, row, run, id, label);
      run.met.set(key, true);
    } catch (error) {
      const reason = isRefusal(error) ? error.message : undefined;
      if (reason === undefined || (run.orgIds.has(id.owner) && importer.restricts?.(row))) {
        const cause = reason ? `${reason} Leaving it out would widen access.` : asRefusal(error)?.message;
        if (!cause) throw error;
        throw badFile(`Nothing was imported. ${section} ${label}: ${cause}`);
      }
      if (!repeated) run.met.set(key, false);
      run.reporter.add(section, label, "skipped", reason);
    }
    run.advance(section);
  }
}
