import clsx from "clsx";
import { ArrowDown, ArrowUp, ChevronsUpDown, SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { buttonClass } from "./button";
import { EmptyState, type EmptyStateProps } from "./empty-state";
import { type Filter, ListToolbar, QueryLink } from "./list-controls";
import { Pagination } from "./pagination";

const breakpoints = { sm: "max-sm:hidden", md: "max-md:hidden", lg: "max-lg:hidden", xl: "max-xl:hidden" };

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  /** The `sort` value that orders by this column. */
  sort?: string;
  /** Drops the column on narrower screens. A phone has room for about two. */
  hideBelow?: keyof typeof breakpoints;
  align?: "right";
  /** For a column of buttons: only screen readers get the header. */
  hideHeader?: boolean;
}

interface DataTableProps<Row> {
  /** What the rows are, in the plural: "Users". */
  label: string;
  page: Page<Row>;
  query: ListQuery;
  columns: Column<Row>[];
  /** Makes the first cell a link that covers the row. */
  rowHref?: (row: Row) => string;
  /** Checkboxes before the first column: the header's, and each row's. See `selection`. */
  select?: { all: ReactNode; row: (row: Row) => ReactNode };
  /** The search box's label and placeholder; "Search users" unless given. */
  search?: string;
  filters?: Filter[];
  /** Beside the search box. */
  actions?: ReactNode;
  /** Shown when there is nothing at all, as opposed to nothing that matches. */
  empty: EmptyStateProps;
}

/** A list whose search, filters, order and page live in the URL. */
export function DataTable<Row extends { id: string | number }>(props: DataTableProps<Row>) {
  const { label, page, query, search = `Search ${label.toLowerCase()}`, filters = [], actions, empty } = props;
  const narrowed = Boolean(query.q) || filters.some((filter) => filter.value) || query.page > 1;
  if (page.rows.length === 0 && !narrowed) {
    return (
      <div className="card">
        <EmptyState {...empty} />
      </div>
    );
  }
  return (
    <div className="flex flex-col gap-3">
      <div className="flex gap-2 max-sm:flex-col sm:flex-wrap sm:items-start">
        <ListToolbar q={query.q} search={search} filters={filters} />
        {actions}
      </div>
      {page.rows.length > 0 ? (
        <>
          <Table {...props} rows={page.rows} />
          <Pagination page={page} />
        </>
      ) : (
        <NoMatches q={query.q} parameters={["q", ...filters.map(({ name }) => name)]} />
      )}
    </div>
  );
}

type TableProps<Row> = Pick<DataTableProps<Row>, "label" | "columns" | "rowHref" | "select"> & {
  rows: readonly Row[];
  query?: ListQuery;
};

/** The bare table, for rows that need no search or paging. */
export function Table<Row extends { id: string | number }>(props: TableProps<Row>) {
  const { label, columns, rows, rowHref, query, select } = props;
  const place = ({ hideBelow, align }: Column<Row>) =>
    clsx("px-3 first:pl-4 last:pr-4", hideBelow && breakpoints[hideBelow], align ? "text-right" : "text-left");
  return (
    <div className="card relative overflow-x-auto">
      <table aria-label={label} className="w-full">
        <thead>
          <tr className="text-xs whitespace-nowrap text-muted">
            {select && (
              <th scope="col" className="w-9 p-0">
                {select.all}
              </th>
            )}
            {columns.map((column) => (
              <HeaderCell key={column.header} column={column} query={query} className={place(column)} />
            ))}
          </tr>
        </thead>
        <tbody className="[&_time]:text-[13px] [&_time]:text-muted">
          {rows.map((row) => (
            <tr key={row.id} className={clsx("relative border-t", rowHref && "hover:bg-subtle/50")}>
              {select && <td className="p-0">{select.row(row)}</td>}
              {columns.map((column, index) => (
                // Buttons and links in later cells are positioned, which lifts them over the row's own link.
                <td
                  key={column.header}
                  className={clsx("h-12 py-2", place(column), index > 0 && "[&_:is(a,button)]:relative")}
                >
                  {index === 0 && rowHref ? (
                    <Link
                      href={rowHref(row)}
                      prefetch={false}
                      className="block rounded-xs font-medium wrap-anywhere after:absolute after:inset-0"
                    >
                      {column.cell(row)}
                    </Link>
                  ) : (
                    column.cell(row)
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function HeaderCell<Row>({ column, query, className }: { column: Column<Row>; query?: ListQuery; className: string }) {
  const { header, sort, hideHeader } = column;
  const order = sort && query?.sort === sort ? (query.order ?? "asc") : undefined;
  const Icon = order ? { asc: ArrowUp, desc: ArrowDown }[order] : ChevronsUpDown;
  return (
    <th
      scope="col"
      aria-sort={order && (order === "asc" ? "ascending" : "descending")}
      className={clsx("h-10 font-medium", className)}
    >
      {sort ? (
        <QueryLink
          set={{ sort, order: order === "asc" ? "desc" : "asc" }}
          scroll={false}
          className={clsx(
            "inline-flex items-center gap-1 rounded-xs py-1 hover:text-foreground",
            order && "text-foreground",
          )}
        >
          {header}
          <Icon className={clsx("size-3", !order && "opacity-60")} />
        </QueryLink>
      ) : (
        <span className={clsx(hideHeader && "sr-only")}>{header}</span>
      )}
    </th>
  );
}

export function NoMatches({ q, parameters }: { q?: string; parameters: string[] }) {
  return (
    <div className="rounded-xl border border-dashed border-border-strong">
      <EmptyState
        icon={<SearchX />}
        title="No matches"
        description={
          q ? `Nothing here matches “${q}”.` : "Nothing here fits these filters, or the list has fewer pages."
        }
        action={
          <QueryLink set={Object.fromEntries(parameters.map((name) => [name, ""]))} className={buttonClass()}>
            Clear search and filters
          </QueryLink>
        }
      />
    </div>
  );
}
