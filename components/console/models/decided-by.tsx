import Link from "next/link";
import type { ModelReport } from "@/lib/models/schemas";
import type { Reference } from "@/lib/roles/schemas";
import { IndexingStatus } from "./model-badges";

/** Names the model, and says whether its decisions are indexed or try every rule. */
export function DecidedBy({ model, report }: { model: Reference; report: ModelReport }) {
  return (
    <p className="text-[13px] leading-6 wrap-anywhere text-muted">
      <IndexingStatus report={report} /> Decided by the model{" "}
      <Link className="link" href={`/admin/models/${model.id}`}>
        {model.name}
      </Link>
      . {report.valid ? report.reason : report.message}
    </p>
  );
}
