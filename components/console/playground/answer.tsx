import clsx from "clsx";
import { CircleCheck, CircleX } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Code } from "@/components/ui/code-block";
import type { Explanation, Fault } from "@/lib/explain/schemas";
import { Path } from "./path";

const faults: Record<Fault, string> = {
  state: "Not in force",
  blocked: "Broken path",
  action: "Other action",
  scope: "Other scope",
  subject: "Someone else",
  condition: "Condition",
  resource: "Other resource",
};

interface AnswerProps {
  explanation: Explanation;
  revision: number;
  actions?: ReactNode;
}

export function Answer({ explanation: { allow, ground, via, reason, misses }, revision, actions }: AnswerProps) {
  const Icon = allow ? CircleCheck : CircleX;
  return (
    <section aria-label="Answer" className={clsx("card", allow ? "border-success/40" : "border-danger/40")}>
      <div className="flex flex-col gap-3 p-4 sm:p-5">
        <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
          <h2
            aria-live="polite"
            className={clsx("flex items-center gap-2 text-lg font-semibold", allow ? "text-success" : "text-danger")}
          >
            <Icon className="size-5" /> {allow ? "Allowed" : "Denied"}
          </h2>
          <span className="flex-1 text-[13px] whitespace-nowrap text-muted">at revision {revision}</span>
          {actions}
        </div>
        <p aria-live="polite" className="wrap-anywhere">
          {reason}
        </p>
        {ground && <Path via={via} ground={ground} />}
      </div>
      {misses.length > 0 && (
        <>
          <h3 className="border-y bg-subtle px-4 py-2 text-[13px] font-medium sm:px-5">Nearest misses</h3>
          <ul className="divide-y">
            {misses.map((miss, index) => (
              <li key={index} className="flex flex-col gap-2 px-4 py-3 sm:px-5">
                <div className="flex flex-wrap items-center gap-2">
                  <Badge tone="warning">{faults[miss.fault]}</Badge>
                  {miss.term && <Code>{miss.term}</Code>}
                </div>
                <p className="wrap-anywhere">{miss.reason}</p>
                <Path via={miss.via} ground={miss.ground} />
              </li>
            ))}
          </ul>
        </>
      )}
    </section>
  );
}
