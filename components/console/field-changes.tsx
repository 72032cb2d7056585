import clsx from "clsx";
import { Row, Rows } from "@/components/ui/section";

type Fields = Record<string, unknown> | null;

function write(value: unknown): string {
  if (value == null || value === "") return "(empty)";
  return typeof value === "string" ? value : JSON.stringify(value, null, 2);
}

/** Each field's value before and after. A side that is null, as before a creation, is left out. */
export function FieldChanges({ before, after }: { before: Fields; after: Fields }) {
  return (
    <Rows>
      {Object.keys({ ...before, ...after })
        .toSorted()
        .map((field) => (
          <Row key={field}>
            <div className="grid gap-x-4 gap-y-1.5 font-mono text-[13px] sm:grid-cols-[10rem_minmax(0,1fr)]">
              <span className="py-0.5 wrap-anywhere text-muted">{field}</span>
              <div className="grid gap-1">
                {before && <Value side="Before" value={before[field]} />}
                {after && <Value side="After" value={after[field]} />}
              </div>
            </div>
          </Row>
        ))}
    </Rows>
  );
}

function Value({ side, value }: { side: "Before" | "After"; value: unknown }) {
  return (
    <p
      className={clsx(
        "flex items-baseline gap-3 rounded px-2 py-0.5",
        side === "Before" ? "bg-danger/8" : "bg-success/8",
      )}
    >
      <span className={clsx("w-10 shrink-0 font-sans text-xs", side === "Before" ? "text-danger" : "text-success")}>
        {side}
      </span>
      <span className="min-w-0 wrap-anywhere whitespace-pre-wrap">{write(value)}</span>
    </p>
  );
}
