import clsx from "clsx";
import { Badge, type Tone } from "@/components/ui/badge";
import type { Difference, FieldDifference, ObjectDifference } from "@/lib/history/schemas";

const verbs: Record<ObjectDifference["verb"], { tone: Tone; done: string; planned: string }> = {
  added: { tone: "success", done: "Added", planned: "Returns" },
  changed: { tone: "neutral", done: "Changed", planned: "Changes" },
  deleted: { tone: "danger", done: "Deleted", planned: "Is deleted" },
};

interface DifferenceListProps {
  difference: Difference;
  /** It has not happened yet. */
  planned?: boolean;
  /** The most values shown on each side of a field. */
  max?: number;
}

export function DifferenceList({ difference: { objects, unlisted }, planned, max = Infinity }: DifferenceListProps) {
  return (
    <div className="flex min-w-0 flex-col gap-3 text-[13px]">
      {objects.map(({ id, kind, name, verb, fields }) => (
        <div key={id} className="flex flex-col gap-1.5">
          <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
            <span className="wrap-anywhere">
              <span className="text-muted">{kind.charAt(0).toUpperCase() + kind.slice(1).replace("-", " ")}</span>{" "}
              <span className="font-medium">{name}</span>
            </span>{" "}
            <Badge tone={verbs[verb].tone}>{verbs[verb][planned ? "planned" : "done"]}</Badge>
          </p>
          {fields.length > 0 && (
            <dl className="grid grid-cols-1 gap-x-3 gap-y-1 border-l pl-3 sm:grid-cols-[6rem_minmax(0,1fr)]">
              {fields.map((field) => (
                <Field key={field.label} field={field} max={max} />
              ))}
            </dl>
          )}
        </div>
      ))}
      {unlisted > 0 && (
        <p className="text-muted">
          {unlisted.toLocaleString("en")} {objects.length > 0 && "more "}
          {unlisted === 1 ? "change is" : "changes are"} not listed here.
        </p>
      )}
    </div>
  );
}

function Field({ field: { label, removed, added, code }, max }: { field: FieldDifference; max: number }) {
  const hidden = Math.max(removed.length - max, 0) + Math.max(added.length - max, 0);
  const look = clsx("max-w-full rounded-md px-1.5 wrap-anywhere no-underline", code && "font-mono text-xs");
  return (
    <>
      <dt className="leading-5.5 text-muted">{label}</dt>
      <dd className={clsx("flex items-start gap-1 *:leading-5.5", code ? "flex-col" : "flex-wrap")}>
        {removed.slice(0, max).map((value, index) => (
          <del key={index} className={clsx(look, "bg-danger/10 text-danger")}>
            − {value}
          </del>
        ))}
        {added.slice(0, max).map((value, index) => (
          <ins key={index} className={clsx(look, "bg-success/10 text-success")}>
            + {value}
          </ins>
        ))}
        {hidden > 0 && <span className="text-muted">and {hidden.toLocaleString("en")} more</span>}
      </dd>
    </>
  );
}
