import { Table, type Column } from "@/components/ui/data-table";
import type { ImportReport, SectionCounts } from "@/lib/casdoor/import/report";

const OUTCOMES = [
  { outcome: "warning", planned: "Warnings", done: "Warnings" },
  { outcome: "skipped", planned: "Would skip", done: "Skipped" },
  { outcome: "changed", planned: "Would change", done: "Changed" },
  { outcome: "created", planned: "Would create", done: "Created" },
] as const;

function count(header: string, key: Exclude<keyof SectionCounts, "section">): Column<SectionCounts> {
  return {
    header,
    align: "right",
    hideBelow: key === "unchanged" ? "sm" : undefined,
    cell: (row) => (
      <span className={row[key] > 0 ? "tabular-nums" : "text-muted"}>{row[key].toLocaleString("en")}</span>
    ),
  };
}

const columns: Column<SectionCounts>[] = [
  { header: "Section", cell: ({ section }) => <span className="font-medium wrap-anywhere">{section}</span> },
  count("New", "created"),
  count("Changed", "changed"),
  count("Unchanged", "unchanged"),
  count("Skipped", "skipped"),
];

function Lines({ title, open, lines }: { title: string; open: boolean; lines: { name: string; note: string }[] }) {
  if (lines.length === 0) return null;
  return (
    <details open={open} className="card">
      <summary className="cursor-pointer rounded-md px-4 py-3 font-medium">
        {title} <span className="ml-1 font-normal text-muted tabular-nums">{lines.length.toLocaleString("en")}</span>
      </summary>
      <ul aria-label={title}>
        {lines.map(({ name, note }, index) => (
          <li key={index} className="grid gap-x-4 border-t px-4 py-2 text-[13px] wrap-anywhere sm:grid-cols-[2fr_3fr]">
            <span>{name}</span>
            <span className="text-muted">{note}</span>
          </li>
        ))}
      </ul>
    </details>
  );
}

/** What needs a second look is open; what went as expected is folded. */
export function ReportView({ report: { dryRun, sections, entries, omitted, admins } }: { report: ImportReport }) {
  return (
    <div className="flex flex-col gap-3">
      {sections.length > 0 && (
        <Table label="Sections" columns={columns} rows={sections.map((row) => ({ ...row, id: row.section }))} />
      )}
      <Lines
        open
        title="Admins"
        lines={admins.map(({ id, role }) => ({
          name: id,
          note: role === "owner" ? "Owner of the whole instance" : "Admin of their organization",
        }))}
      />
      {OUTCOMES.map(({ outcome, planned, done }) => (
        <Lines
          key={outcome}
          title={dryRun ? planned : done}
          open={dryRun && outcome !== "created"}
          lines={entries
            .filter((entry) => entry.outcome === outcome)
            .map(({ section, id, reason }) => ({ name: id ? `${section}: ${id}` : section, note: reason }))}
        />
      ))}
      {omitted > 0 && (
        <p className="text-[13px] text-muted">
          {omitted.toLocaleString("en")} more lines are left out. The table counts every row.
        </p>
      )}
    </div>
  );
}
