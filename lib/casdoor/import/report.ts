import { printable } from "./read-file";

/** What happened to one section of the file, such as `users`. */
export interface SectionCounts {
  section: string;
  created: number;
  changed: number;
  unchanged: number;
  skipped: number;
}

export interface ReportEntry {
  section: string;
  /** `org/name`, or the row's place when it has no name. Empty for the section as a whole. */
  id: string;
  outcome: "created" | "changed" | "skipped" | "warning";
  /** Never holds a value that could be a secret. */
  reason: string;
}

export interface ImportReport {
  dryRun: boolean;
  sections: SectionCounts[];
  entries: ReportEntry[];
  /** Entries left out, because a section lists only so many of each outcome. */
  omitted: number;
  /** The file's `isAdmin` users, and the console role that each holds after it. */
  admins: { id: string; role: "owner" | "admin" }[];
}

export interface ImportProgress {
  section: string;
  /** Rows of the whole file. */
  done: number;
  total: number;
}

const LISTED = 500;

/** Gathers the report while an import runs. */
export class Reporter {
  readonly report: ImportReport;
  readonly #listed = new Map<string, number>();

  constructor(dryRun: boolean) {
    this.report = { dryRun, sections: [], entries: [], omitted: 0, admins: [] };
  }

  count(section: string, outcome: Exclude<keyof SectionCounts, "section">, rows = 1): void {
    let counts = this.report.sections.find((known) => known.section === section);
    if (!counts) this.report.sections.push((counts = { section, created: 0, changed: 0, unchanged: 0, skipped: 0 }));
    counts[outcome] += rows;
  }

  add(section: string, id: string, outcome: ReportEntry["outcome"], reason = "", rows = 1): void {
    if (outcome !== "warning") this.count(section, outcome, rows);
    const key = `${section} ${outcome}`;
    const listed = this.#listed.get(key) ?? 0;
    this.#listed.set(key, listed + 1);
    if (listed < LISTED) this.report.entries.push({ section, id, outcome, reason });
    else this.report.omitted++;
  }
}

export function changedAnything({ sections }: ImportReport): boolean {
  return sections.some(({ created, changed }) => created + changed > 0);
}

/** The report for a terminal. */
export function reportLines(report: ImportReport): string[] {
  const { dryRun, sections, entries, omitted, admins } = report;
  const block = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${printable(line)}`), ""] : [];
  const listed = (wanted: ReportEntry["outcome"]): string[] =>
    entries
      .filter(({ outcome }) => outcome === wanted)
      .map(({ section, id, reason }) => `${section}${id && ` ${id}`}${reason && `: ${reason}`}`);
  const row = (name: string, cells: (string | number)[]): string =>
    name.padEnd(18) + cells.map((cell) => cell.toLocaleString("en").padStart(11)).join("");
  const done = changedAnything(report) ? "Imported." : "Nothing needed to change.";
  return [
    ...block(dryRun ? "Would create" : "Created", listed("created")),
    ...block(dryRun ? "Would change" : "Changed", listed("changed")),
    ...block(dryRun ? "Would skip" : "Skipped", listed("skipped")),
    ...block("Warnings", listed("warning")),
    ...(omitted > 0
      ? [`${omitted.toLocaleString("en")} more lines are left out; the table counts every row.`, ""]
      : []),
    ...block(
      "Admins",
      admins.map(({ id, role }) => `${id}: ${role}`),
    ),
    ...block(
      row("", ["created", "changed", "unchanged", "skipped"]).padStart(64),
      sections.map(({ section, created, changed, unchanged, skipped }) =>
        row(section, [created, changed, unchanged, skipped]),
      ),
    ),
    dryRun ? "This was a dry run: nothing was written." : done,
  ];
}
