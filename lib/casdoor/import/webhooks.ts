import { webhooks } from "@/db/schema";
import { events } from "@/lib/changes/events";
import { ADMIN_OWNER, MASK } from "../shapes";
import { webhookKind } from "../webhooks";
import type { Importer } from "./put-object";
import { isRow, listOf, textOf } from "./read-file";
import { isPlaceholder } from "./run";

export const webhookImporter: Importer = {
  section: "webhooks",
  kind: webhookKind,
  table: webhooks,
  homeOf: ({ owner, organization }) => textOf(organization) || (owner === ADMIN_OWNER ? "" : textOf(owner)),
  repair(row, { id, existing, warn }) {
    row.owner = row.organization = id.owner;
    // Its receiver was written for Casdoor's records.
    if (!existing) row.payloadFormat ||= "record";
    if (isPlaceholder(textOf(row.secret))) row.secret = undefined;

    const named = listOf(row.events).map(textOf);
    const unknown = named.filter((event) => !Object.hasOwn(events, event));
    if (unknown.length > 0) warn(`Gatehouse has no such events, so they are dropped: ${unknown.join(", ")}.`);
    row.events &&= named.filter((event) => !unknown.includes(event));

    const stored = listOf(existing?.headers).filter(isRow);
    row.headers &&= listOf(row.headers)
      .filter(isRow)
      .filter(({ name }) => name)
      .map(({ name, value }) => {
        if (!isPlaceholder(textOf(value))) return { name, value };
        if (stored.some((header) => header.name === name)) return { name, value: MASK };
        warn(`Its header ${textOf(name)} has no usable value. Set it in the console.`);
        return { name, value: "" };
      });
  },
};
