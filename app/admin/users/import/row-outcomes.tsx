import { Download } from "lucide-react";
import { Alert } from "@/components/ui/alert";
import { Status } from "@/components/ui/badge";
import { buttonClass } from "@/components/ui/button";
import { type Column, Table } from "@/components/ui/data-table";
import type { ImportReport, RowReport } from "@/lib/user-files/schemas";

const statuses = {
  add: <Status tone="success">New</Status>,
  update: <Status tone="info">Update</Status>,
  skip: <Status>Unchanged</Status>,
  fail: <Status tone="danger">Problem</Status>,
};

const columns: Column<RowReport>[] = [
  { header: "Row", cell: ({ id }) => <span className="text-muted tabular-nums">{id}</span> },
  {
    header: "Person",
    cell: ({ who, displayName, problem }) => (
      <div className="wrap-anywhere">
        <span className="mr-2 font-medium empty:hidden">{displayName}</span> <span className="text-muted">{who}</span>
        {problem && <p className="text-[13px] text-danger">{problem}</p>}
      </div>
    ),
  },
  { header: "Result", align: "right", cell: ({ outcome }) => statuses[outcome] },
];

export function RowOutcomes({ jobId, summary, report }: { jobId: string; summary: string; report: ImportReport }) {
  const { input, counts, rows, mappingProblem } = report;
  if (mappingProblem) return <Alert tone="danger">{mappingProblem}</Alert>;

  const listable = input.dryRun ? counts.add + counts.update + counts.skip + counts.fail : counts.fail;
  const download = counts.fail > 0 && (
    <a download href={`/api/download-job-file?${new URLSearchParams({ id: jobId })}`} className={buttonClass()}>
      <Download /> Download problems
    </a>
  );
  return (
    <>
      <Alert tone={download ? "warning" : input.dryRun ? "info" : "success"} action={download}>
        {summary}
      </Alert>
      {rows.length > 0 && <Table label="Rows" columns={columns} rows={rows} />}
      {rows.length < listable && (
        <p className="text-[13px] text-muted">
          Showing {rows.length} of {listable.toLocaleString("en")} rows.
        </p>
      )}
    </>
  );
}
