import { Download, ShieldOff } from "lucide-react";
import Link from "next/link";
import { Alert } from "@/components/ui/alert";
import { Status } from "@/components/ui/badge";
import { buttonClass } from "@/components/ui/button";
import { type Column, DataTable } from "@/components/ui/data-table";
import { playgroundHref } from "@/lib/explain/schemas";
import { type ListQuery, PAGE_SIZE } from "@/lib/lists/schemas";
import type { Access, Reach } from "@/lib/reach/schemas";

const REASONS_SHOWN = 3;

interface AccessListProps {
  title: string;
  /** What differs from row to row. */
  of: "users" | "grants";
  reach: Reach;
  orgName: string;
  query: ListQuery;
  exportHref: string;
}

export function AccessList({
  title,
  of,
  reach: { access, gaps, revision },
  orgName,
  query,
  exportHref,
}: AccessListProps) {
  const wanted = query.q.toLowerCase();
  const found = wanted
    ? access.filter((row) => wordsOf(row).some((word) => word.toLowerCase().includes(wanted)))
    : access;
  const start = (query.page - 1) * PAGE_SIZE;
  const rows = found.slice(start, start + PAGE_SIZE).map((row, index) => ({ ...row, id: start + index }));
  const whole = gaps.length === 0;
  const noun = access.length === 1 ? of.slice(0, -1) : of;
  const columns: Column<Access>[] = [
    of === "users"
      ? { header: "User", cell: ({ user }) => user }
      : { header: "Access", cell: (row) => <Target {...row} /> },
    { header: "Because of", cell: (row) => <Reasons {...row} /> },
  ];
  return (
    <section aria-label="Answer" className="flex flex-col gap-3">
      <div className="flex flex-wrap items-center justify-between gap-3">
        <div className="min-w-0">
          <h2 className="text-[15px] font-semibold tracking-tight wrap-anywhere">{title}</h2>
          <p className="mt-1 flex flex-wrap items-center gap-2 text-[13px] text-muted">
            <Status tone={whole ? "success" : "warning"}>{whole ? "Complete" : "Incomplete"}</Status>
            {access.length.toLocaleString("en")} {noun} by permissions at revision {revision}. Rule sets are not
            included.
          </p>
        </div>
        <a href={exportHref} download className={buttonClass()}>
          <Download /> Export CSV
        </a>
      </div>
      {!whole && (
        <Alert tone="warning" title="This list may not be whole">
          {gaps.map((gap) => (
            <p key={gap}>{gap}</p>
          ))}
        </Alert>
      )}
      <DataTable
        label={of === "users" ? "Users" : "Grants"}
        search="Search these results"
        page={{ rows, total: found.length, page: query.page, pageSize: PAGE_SIZE }}
        query={query}
        columns={columns}
        rowHref={({ request }) => playgroundHref({ owner: orgName }, request)}
        empty={{
          icon: <ShieldOff />,
          title: whole ? (of === "users" ? "Nobody can" : "Nothing is granted") : "None that can be listed",
          description: "The playground shows how near a request comes to being allowed.",
        }}
      />
    </section>
  );
}

function wordsOf({ user, resource, action, scope, reasons }: Access): string[] {
  return [user, resource, action, scope, ...reasons.flatMap(({ permission, via }) => [permission, ...via])];
}

function Target({ resource, action, scope }: Access) {
  return (
    <>
      <span className="font-normal text-muted">{action}</span> {resource}
      {scope && <span className="font-normal text-muted"> in {scope}</span>}
    </>
  );
}

function Reasons({ reasons }: Access) {
  return (
    <ul className="flex flex-col gap-1 text-[13px] wrap-anywhere">
      {reasons.slice(0, REASONS_SHOWN).map(({ permissionId, permission, via }) => (
        <li key={permissionId}>
          <span className="text-muted">{via.map((step) => `${step} → `)}</span>
          <Link href={`/admin/permissions/${permissionId}`} prefetch={false} className="link">
            {permission.slice(permission.indexOf("/") + 1)}
          </Link>
        </li>
      ))}
      {reasons.length > REASONS_SHOWN && (
        <li className="text-muted">and {reasons.length - REASONS_SHOWN} more, in the export</li>
      )}
    </ul>
  );
}
