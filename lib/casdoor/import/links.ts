import { sql } from "drizzle-orm";
import { identities, providers } from "@/db/schema";
import { line } from "@/lib/schemas";
import { placedProviders } from "./providers";
import { textOf, type Row } from "./read-file";
import { batches, readTime, rowKey, type Run } from "./run";
import type { Placed } from "./users";

const SECTION = "third_party_links";

/** An account at one of these has the same id whichever of its providers asks. */
const ONE_ISSUER = ["github", "google"];

const upstreamId = line(500).min(1);

/** Casdoor keeps a link in the user's field for the provider's type, such as `github`. This makes rows of those. */
function linksInFields(run: Run, placed: Placed[]): Row[] {
  const offered = placedProviders(run).filter(({ category }) => (category || "OAuth") === "OAuth");
  const fieldOf = ({ type }: Row): string => textOf(type).toLowerCase();
  const fields = [...new Set([...ONE_ISSUER, ...offered.map(fieldOf)])];
  return placed.flatMap(({ person: { owner, name, label, row } }) =>
    fields.flatMap((field) => {
      if (!row[field]) return [];
      const matching = offered.filter((provider) => provider.owner === owner && fieldOf(provider) === field);
      if (matching.length === 1 || (matching.length > 1 && ONE_ISSUER.includes(field))) {
        return matching.map((provider) => ({ owner, name, providerName: provider.name, providerId: row[field] }));
      }
      const reason = `The file has ${matching.length} providers of the type ${field} for ${owner}, and the link needs one.`;
      run.reporter.add(SECTION, label, "skipped", reason);
      return [];
    }),
  );
}

/** Links users to their accounts at providers. A link that exists is never moved. */
export async function importLinks(run: Run, placed: Placed[]): Promise<void> {
  const { ctx, reporter, start } = run;
  const known = new Map((await ctx.db.select().from(providers)).map(({ orgId, name, id }) => [`${orgId}/${name}`, id]));
  const seen = new Set<string>();
  const links = [...run.data[SECTION], ...linksInFields(run, placed)].flatMap((row) => {
    const [owner, name, provider] = [textOf(row.owner), textOf(row.name), textOf(row.providerName)];
    const label = `${owner}/${name} at ${provider}`;
    if (seen.has(label)) return [];
    seen.add(label);
    const orgId = run.orgIds.get(owner);
    const [providerId, upstream] = [known.get(`${orgId}/${provider}`), upstreamId.safeParse(row.providerId).data];
    const at = readTime(textOf(row.createdTime)) ?? ctx.now();
    if (start?.applied.has(rowKey(SECTION, label))) reporter.count(SECTION, "unchanged");
    else if (!providerId) reporter.add(SECTION, label, "skipped", "There is no such provider.");
    else if (!upstream) reporter.add(SECTION, label, "skipped", "It has no usable id at the provider.");
    else return { label, name, orgId, providerId, upstream, at, unproven: row.beforeProof === true };
    return [];
  });
  for (const batch of batches(links)) {
    const { rows } = await ctx.db.execute<{ label: string; added: boolean; present: boolean }>(sql`
      with given as (
        select l.*, (select id from users where org_id = l."orgId" and lower(name) = lower(l.name)) as user_id
        from json_to_recordset(${JSON.stringify(batch)})
          as l (label text, name text, "orgId" text, "providerId" text, upstream text, at timestamptz, unproven boolean)),
      added as (
        insert into ${identities} (org_id, user_id, provider_id, upstream_id, before_proof, created_at, refreshed_at)
        select "orgId", user_id, "providerId", upstream, unproven, at, at from given where user_id is not null
        on conflict do nothing returning user_id, provider_id)
      select label, added.user_id is not null as added,
        (select upstream_id from ${identities} i where i.user_id = given.user_id and i.provider_id = "providerId") = upstream as present
      from given left join added on added.user_id = given.user_id and added.provider_id = "providerId"`);
    for (const { label, added, present } of rows) {
      if (added) reporter.add(SECTION, label, "created");
      else if (present) reporter.count(SECTION, "unchanged");
      else reporter.add(SECTION, label, "skipped", "There is no such user, or they or the account are linked already.");
      if (start) run.met.set(rowKey(SECTION, label), added || present);
    }
  }
  run.advance(SECTION, run.data[SECTION].length);
}
