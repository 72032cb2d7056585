import { sql } from "drizzle-orm";
import { z } from "zod";
import { authenticators, passkeys, recoveryCodes } from "@/db/schema";
import { recoveryCodeHash } from "@/lib/factors/recovery-codes";
import { aboutUser } from "@/lib/users/insert-user";
import { textOf } from "./read-file";
import { batches, type Run } from "./run";
import type { Named } from "./sections";
import type { Placed } from "./users";

const MAX_RECOVERY_CODES = 100;

/** Base 32, and at least the 80 bits that older apps were given. */
const totpSecret = z
  .string()
  .transform((written) => written.replace(/[\s=]/g, "").toUpperCase())
  .pipe(z.string().regex(/^[A-Z2-7]{16,256}$/));

// A short code could be guessed, and would stand in for the app.
const recoveryCode = z.string().regex(/^[\s-]*(?:[a-z\d][\s-]*){10,100}$/i);
const codeHash = z.string().regex(/^[\w-]{43,64}$/);

/** A user's second step, as the file has it. */
export interface SecondStep {
  /** Absent when their factor is of another kind, or its key is masked or broken. */
  secret: string | undefined;
  recoveryCodes: string[];
  /** Ours. They hold only for the id that the user had when exported. */
  recoveryCodeHashes: string[];
}

function validOf(schema: z.ZodType<string>, written: unknown): { valid: string[]; lost: boolean } {
  const all = [written].flat().filter(Boolean);
  const valid = all.slice(0, MAX_RECOVERY_CODES).flatMap((item) => schema.safeParse(item).data ?? []);
  return { valid, lost: valid.length < all.length };
}

/** Nothing for someone who signed in with one step. */
export function readSecondStep(row: Named, warnings: string[]): SecondStep | undefined {
  const getsCodes = row.mfaEmailEnabled || row.mfaPhoneEnabled;
  if (!row.totpSecret && !row.preferredMfaType && !getsCodes) return undefined;
  const secret = totpSecret.safeParse(row.totpSecret).data;
  const [codes, hashes] = [validOf(recoveryCode, row.recoveryCodes), validOf(codeHash, row.recoveryCodeHashes)];
  if (secret && getsCodes) warnings.push("Codes by email or SMS are no second step here. They keep their app.");
  if (secret && (codes.lost || hashes.lost)) warnings.push("Recovery codes that are not valid here are left out.");
  return { secret, recoveryCodes: codes.valid, recoveryCodeHashes: hashes.valid };
}

async function holdersOfFactors({ ctx }: Run, placed: Placed[]): Promise<Set<string>> {
  const ids = sql.param(placed.flatMap(({ id, before }) => (before ? id : [])));
  const { rows } = await ctx.db.execute<{ id: string }>(sql`
    select user_id as id from ${authenticators} where user_id = any(${ids})
    union select user_id from ${passkeys} where user_id = any(${ids})`);
  return new Set(rows.map(({ id }) => id));
}

/**
 * Picks those who get the file's app, and disables those who would be left with one step. Factors that someone has
 * here are newer than the file's and stay, so a spent recovery code never comes back.
 */
export async function settleSecondSteps(run: Run, placed: Placed[]): Promise<Placed[]> {
  // A remote IAM asks for its own second step.
  if (run.ctx.config.iam) return [];
  const protectedThere = placed.filter(({ person }) => person.secondStep);
  const protectedHere = await holdersOfFactors(run, protectedThere);
  const lacking = protectedThere.filter(({ id }) => !protectedHere.has(id));
  for (const { person } of lacking.filter(({ person }) => !person.secondStep?.secret)) {
    person.profile.disabled = true;
    person.warnings.push(
      "Disabled, because their second step is not imported: only an app with a valid totpSecret is. Enable them to let them in without it.",
    );
  }
  return lacking.filter(({ person }) => person.secondStep?.secret);
}

function hashesOf({ id, person: { secondStep, row, warnings } }: Placed): string[] {
  const { recoveryCodes: codes = [], recoveryCodeHashes: hashes = [] } = secondStep ?? {};
  const keepsId = textOf(row.id) === id;
  if (!keepsId && hashes.length > 0) warnings.push("Their recovery codes are left out, because their id is new.");
  return [...codes.map((code) => recoveryCodeHash(id, code)), ...(keepsId ? hashes : [])];
}

/** Gives each of those whom `settleSecondSteps` picked their app and their recovery codes. */
export async function importAuthenticators({ ctx, record }: Run, picked: Placed[]): Promise<void> {
  for (const batch of batches(picked)) {
    const apps = await Promise.all(
      batch.map(async (user) => ({
        id: user.id,
        sealed: await ctx.vault.seal(user.person.secondStep?.secret ?? ""),
        hashes: hashesOf(user),
      })),
    );
    await ctx.db.execute(sql`
      with given as (select * from json_to_recordset(${JSON.stringify(apps)}) as app (id text, sealed text, hashes text[])),
      added as (
        insert into ${authenticators} (user_id, sealed_secret, created_at) select id, sealed, ${ctx.now()} from given
        on conflict do nothing returning user_id as id)
      insert into ${recoveryCodes} (user_id, code_hash) select id, unnest(hashes) from given join added using (id)
      on conflict do nothing`);
  }
  for (const { before, changes } of picked) {
    if (!before) continue;
    record("add-authenticator", { object: aboutUser(before) });
    changes.add("second step");
  }
}
