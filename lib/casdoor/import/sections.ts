import { badFile, isRow, type Row } from "./read-file";
import type { Reporter } from "./report";

const IMPORTED = [
  "organizations",
  "certs",
  "providers",
  "groups",
  "users",
  "third_party_links",
  "models",
  "roles",
  "applications",
  "permissions",
  "adapters",
  "enforcers",
  "invitations",
  "webhooks",
] as const;

const LEFT_OUT = `ldaps payments products resources syncers tokens plans pricings records sessions subscriptions
  transactions rules sites`.split(/\s+/);

export type Section = (typeof IMPORTED)[number];

/** A row with a name. */
export type Named = Row & { name: string };

/** Rules by their enforcer's id. The second is ours, for the rules that are not `p`. */
const RULE_MAPS = ["enforcerPolicies", "enforcerRules"] as const;

export type InitData = Record<Section, Named[]> & Record<(typeof RULE_MAPS)[number], Row>;

/** Go reads keys in any case. The shapes see to most; these are the ones that the import looks at before them. */
const KEYS = new Map(
  `owner name organization cert providers clientId clientSecret privateKey certificate users groups roles model effect
  resourceType resources actions redirectUris grantTypes headers events parentId masterPassword defaultPassword`
    .split(/\s+/)
    .map((key) => [key.toLowerCase(), key]),
);

function namedRows(section: Section, rows: unknown[], reporter: Reporter): Named[] {
  return rows.flatMap((given, index) => {
    const row: Row = {};
    for (const [key, value] of Object.entries(isRow(given) ? given : {})) {
      if (value !== null && key !== "__proto__") row[KEYS.get(key.toLowerCase()) ?? key] = value;
    }
    const name = section === "third_party_links" ? row.userName : row.name;
    if (typeof name === "string" && name.trim()) return Object.assign(row, { name: name.trim() });
    reporter.add(section, `row ${index + 1}`, "skipped", "It has no name.");
    return [];
  });
}

/** Sorts the file into the sections that are imported, and reports the rest. */
export function sortSections(file: Row, reporter: Reporter): InitData {
  const data = Object.fromEntries([
    ...IMPORTED.map((key) => [key, []]),
    ...RULE_MAPS.map((key) => [key, {}]),
  ]) as InitData;
  const plain = (name: string): string => name.toLowerCase().replaceAll("_", "");
  for (const [key, value] of Object.entries(file)) {
    const section = IMPORTED.find((known) => plain(known) === plain(key));
    const empty = value === null || (typeof value === "object" && Object.keys(value).length === 0);
    const ruleMap = RULE_MAPS.find((known) => plain(known) === plain(key));
    if (ruleMap) {
      if (isRow(value)) data[ruleMap] = value;
      else if (!empty) throw badFile(`"${ruleMap}" must map each enforcer's id to a list of rules.`);
    } else if (section) {
      if (Array.isArray(value)) data[section] = data[section].concat(namedRows(section, value, reporter));
      else if (!empty) throw badFile(`"${section}" must be a list of objects.`);
    } else if (!LEFT_OUT.includes(plain(key))) {
      reporter.add(key.slice(0, 100), "", "warning", "There is no such section, so it is ignored.");
    } else if (Array.isArray(value) && !empty) {
      reporter.add(key, "", "skipped", `Gatehouse does not import these (${value.length}).`, value.length);
    }
  }
  return data;
}

/** The steps that an import of this data takes. */
export function countRows(data: InitData): number {
  return IMPORTED.reduce((sum, section) => sum + data[section].length, 0);
}
