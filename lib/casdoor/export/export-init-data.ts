import { and, eq, ne, type SQL } from "drizzle-orm";
import { organizations, rules, ruleSets } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getInvitationByName } from "@/lib/invitations/read-invitations";
import type { Organization } from "@/lib/organizations/read-organizations";
import type { RuleLine } from "@/lib/rules/schemas";
import { activeRules, SNAPSHOT } from "@/lib/rules/stored-rules";
import { adapterKind } from "../adapters";
import { applicationKind } from "../applications";
import { certKind } from "../certs";
import { anyProviderKind } from "../email-providers";
import { enforcerKind } from "../enforcers";
import { groupKind } from "../groups";
import { invitationKind } from "../invitations";
import { modelKind } from "../models";
import { organizationKind } from "../organizations";
import { permissionKind } from "../permissions";
import { roleKind } from "../roles";
import { ADMIN_OWNER, MASK, type ObjectKind } from "../shapes";
import { webhookKind } from "../webhooks";
import { byText, fileText, listText, rulesText, type Row } from "./layout";
import { applicationSecret, privateKey, providerSecret, webhookSecrets, type Unmask } from "./secrets";
import { linkRows, userRows } from "./users";

export interface ExportOptions {
  /** Writes password hashes, private keys and the other secrets, which otherwise read as `***`. */
  secrets?: boolean;
}

type Listed = Pick<ObjectKind<object>, "list">;

const PAGE_SIZE = 1000;

/** Sets of names, which the API gives in the database's order. */
const NAME_LISTS = ["users", "groups", "roles", "requiredGroups", "requiredRoles", "moreGroups"];

/** Drops what an import does not set, and what would change the file though nobody changed a setting. */
function settled({ createdTime, updatedTime, oldSecretExpireTime, isStatic, ...row }: Row): Row {
  for (const field of NAME_LISTS) if (Array.isArray(row[field])) row[field] = row[field].toSorted();
  return row;
}

/** An organization's objects as the API shows them, by name. What GATEHOUSE_POLICY_DIR defines is left to its files. */
async function objectsOf(ctx: Context, actor: Actor, kind: Listed, { name }: Organization): Promise<Row[]> {
  const rows: Row[] = [];
  for (let page = 1; rows.length === (page - 1) * PAGE_SIZE; page++) {
    const found = await kind.list(ctx, actor, name, { q: "", page, pageSize: PAGE_SIZE }, { organization: name });
    rows.push(...(found.rows as Row[]));
  }
  return rows
    .filter((row) => !row.isStatic)
    .map(settled)
    .sort(byText((row) => String(row.name)));
}

async function* rulesOf(
  ctx: Context,
  orgs: Organization[],
  where: SQL,
  written: (rule: RuleLine) => readonly string[],
): AsyncGenerator<[string, (readonly string[])[]]> {
  for (const org of orgs) {
    const sets = await ctx.db
      .select()
      .from(ruleSets)
      .where(and(eq(ruleSets.orgId, org.id), eq(ruleSets.static, false)));
    for (const set of sets.sort(byText(({ name }) => name))) {
      const lines: (readonly string[])[] = [];
      // In the set's own order, which decides under a priority effect.
      for await (const page of activeRules(ctx.db, set.id, where)) for (const rule of page) lines.push(written(rule));
      if (lines.length > 0) yield [`${org.name}/${set.name}`, lines];
    }
  }
}

async function* initData(ctx: Context, actor: Actor, secrets: boolean): AsyncGenerator<string> {
  const orgs = (await ctx.db.select().from(organizations)).sort(byText(({ name }) => name));

  function section(rowsOf: (org: Organization) => AsyncIterable<Row>): AsyncIterable<string> {
    async function* rows(): AsyncGenerator<Row> {
      for (const org of orgs) yield* rowsOf(org);
    }
    return listText(rows());
  }
  const objects = (kind: Listed, unmask?: Unmask, edit = (row: Row): Row => row): AsyncIterable<string> =>
    section(async function* (org) {
      for (const row of await objectsOf(ctx, actor, kind, org)) {
        yield edit({ ...row, ...(secrets && (await unmask?.(ctx, org.id, row))) });
      }
    });

  yield* fileText({
    organizations: section(async function* ({ name }) {
      yield settled({ ...(await organizationKind.get(ctx, actor, { owner: ADMIN_OWNER, name })) });
    }),
    providers: objects(anyProviderKind, providerSecret),
    certs: objects(certKind, privateKey),
    applications: objects(applicationKind, applicationSecret),
    // Membership is written once, on the user.
    groups: objects(groupKind, undefined, ({ users, haveChildren, ...group }) => group),
    users: section((org) => userRows(ctx, org, secrets)),
    third_party_links: section((org) => linkRows(ctx, org)),
    roles: objects(roleKind),
    models: objects(modelKind),
    permissions: objects(permissionKind),
    adapters: objects(adapterKind),
    enforcers: objects(enforcerKind),
    enforcerPolicies: rulesText(rulesOf(ctx, orgs, eq(rules.ptype, "p"), ({ values }) => values)),
    // Ours: Casdoor's layout has no place for role links.
    enforcerRules: rulesText(rulesOf(ctx, orgs, ne(rules.ptype, "p"), ({ ptype, values }) => [ptype, ...values])),
    invitations: section(async function* (org) {
      for (const row of await objectsOf(ctx, actor, invitationKind, org)) {
        // The API cuts the expiry to seconds, and shows an owner the code, which lets its holder in.
        const { expiresAt } = await getInvitationByName(ctx, actor, org.id, String(row.name));
        yield {
          ...row,
          expireTime: expiresAt?.toISOString() ?? "",
          ...(!secrets && { code: MASK, defaultCode: MASK }),
        };
      }
    }),
    webhooks: objects(webhookKind, webhookSecrets),
  });
}

/** Hands `save` the whole instance as an init_data.json, in pieces, all read at one moment. */
export async function exportInitData<T>(
  ctx: Context,
  actor: Actor,
  { secrets = false }: ExportOptions,
  save: (file: AsyncIterable<string>) => Promise<T>,
): Promise<T> {
  authorize(ctx, actor, null, "system", "read");
  return ctx.db.transaction((tx) => save(initData({ ...ctx, db: tx }, actor, secrets)), SNAPSHOT);
}
