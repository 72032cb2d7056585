import { ne } from "drizzle-orm";
import type { Logger } from "pino";
import type { Database } from "@/db/connect";
import { decisionLogSettings, type Asked } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { LogSettings } from "./schemas";

/** Says that some organization's settings have changed. */
export const SETTINGS_CHANNEL = "gatehouse_decision_log";

/** What may wait for one organization, so that a busy one cannot crowd out the others. */
export const MOST_ENTRIES = 20_000;
const MOST_CHARACTERS = 4_000_000;
const LONGEST_ENTRY = 10_000;

/** Entries by column, as they are written. Selectors and requests are JSON. */
export class Batch {
  readonly times: number[] = [];
  readonly callers: string[] = [];
  readonly selectors: string[] = [];
  readonly requests: string[] = [];
  readonly answers: boolean[] = [];
  readonly revisions: number[] = [];
  characters = 0;
  dropped = 0;
}

/** One organization's decisions that wait, in this node's memory, to be written. */
export class OrganizationLog {
  batch = new Batch();

  constructor(
    public settings: LogSettings,
    private readonly now: () => Date,
  ) {}

  /** Never waits and never throws. An entry that finds no room is dropped and counted. */
  note(actor: Actor, selector: Asked, request: readonly unknown[], allowed: boolean, revision: number): void {
    const { batch, settings } = this;
    if (settings.mode === "off" || (allowed && settings.mode === "denials")) return;
    if (Math.random() * 100 >= settings.samplePercent) return;

    const full = batch.times.length >= MOST_ENTRIES || batch.characters >= MOST_CHARACTERS;
    const asked = full ? undefined : asJson(request);
    const target = asJson(selector);
    if (asked === undefined || target === undefined) {
      batch.dropped++;
      return;
    }
    batch.characters += asked.length + target.length;
    batch.times.push(this.now().getTime());
    batch.callers.push(actor.name);
    batch.selectors.push(target);
    batch.requests.push(asked);
    batch.answers.push(allowed);
    batch.revisions.push(revision);
  }

  take(): Batch {
    const { batch } = this;
    this.batch = new Batch();
    return batch;
  }
}

/** Nothing for a value that is too long to keep, or nested too deep to be written out. */
function asJson(value: object): string | undefined {
  try {
    const text = JSON.stringify(value);
    return text.length <= LONGEST_ENTRY ? text : undefined;
  } catch {
    return undefined;
  }
}

/** The log of each organization that has switched it on. */
export class DecisionBuffer {
  readonly logs = new Map<string, OrganizationLog>();
  #refreshing = Promise.resolve();

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
    private readonly now: () => Date,
  ) {}

  of(orgId: string): OrganizationLog | undefined {
    return this.logs.get(orgId);
  }

  /** Reads the settings again. When that fails, what was known stays. */
  refresh(): Promise<void> {
    // In turn, so that an older answer never replaces a newer one.
    this.#refreshing = this.#refreshing
      .then(() => this.#read())
      .catch((err: unknown) => this.log.warn({ err }, "The decision log's settings could not be read"));
    return this.#refreshing;
  }

  async #read(): Promise<void> {
    const rows = await this.db.select().from(decisionLogSettings).where(ne(decisionLogSettings.mode, "off"));
    // A log that was switched off stays, because it may still hold entries.
    for (const known of this.logs.values()) known.settings = { ...known.settings, mode: "off" };
    for (const row of rows) {
      const known = this.logs.get(row.orgId);
      if (known) known.settings = row;
      else this.logs.set(row.orgId, new OrganizationLog(row, this.now));
    }
  }
}
