import { Plus } from "lucide-react";
import Link from "next/link";
import { Dialog } from "@/components/ui/dialog";
import type { MatrixColumn, MatrixRow } from "@/lib/pictures/schemas";
import { type CellActions, CellForm } from "./cell-form";
import { MarkBadge, summary } from "./mark";

interface MatrixTableProps {
  rows: MatrixRow[];
  columns: MatrixColumn[];
  /** Without them, a cell opens only to be read. */
  actions?: CellActions;
}

const CELL =
  "group/cell h-auto! min-h-12 w-full flex-wrap justify-start! gap-1! rounded-none! px-2.5! py-2 -outline-offset-2";

export function MatrixTable({ rows, columns, actions }: MatrixTableProps) {
  return (
    <div className="card relative max-h-[75vh] scroll-pt-10 scroll-pl-36 overflow-auto">
      <table aria-label="Roles by resource" className="w-full border-separate border-spacing-0 text-left">
        <thead className="sticky top-0 z-20 text-xs text-muted">
          <tr className="*:h-10 *:bg-surface *:px-3 *:font-medium">
            <th scope="col" className="sticky left-0 w-32">
              Role
            </th>
            {columns.map(({ resource, isNew, omittedActions }) => (
              <th key={resource} scope="col" title={resource} className="border-l">
                <span className="block max-w-44 truncate text-foreground">{resource}</span>
                {isNew && "New resource"}
                {omittedActions > 0 && `${omittedActions} more actions not shown`}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ id, name, enabled, cells }) => (
            <tr key={id} className="*:border-t">
              <th scope="row" className="sticky left-0 z-10 bg-surface px-3 font-medium">
                <Link
                  href={`/admin/roles/${encodeURIComponent(id)}`}
                  prefetch={false}
                  title={name}
                  className="block max-w-28 truncate hover:underline sm:max-w-48"
                >
                  {name}
                </Link>
                {!enabled && <span className="text-xs font-normal text-muted">Disabled</span>}
              </th>
              {cells.map((cell) => (
                <td key={cell.resource} className="min-w-24 border-l p-0">
                  <Dialog
                    wide
                    title={`${name} on ${cell.resource}`}
                    triggerLabel={`${name} on ${cell.resource}: ${summary(cell.marks)}`}
                    triggerLook={{ variant: "ghost", className: CELL }}
                    trigger={
                      cell.marks.some(({ answer }) => answer !== "none") ? (
                        cell.marks.map((mark) => <MarkBadge key={mark.action} mark={mark} />)
                      ) : (
                        <Plus className={actions ? "mx-auto opacity-20 group-hover/cell:opacity-100" : "invisible"} />
                      )
                    }
                  >
                    <CellForm roleId={id} cell={cell} actions={actions} />
                  </Dialog>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
