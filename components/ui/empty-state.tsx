import { Inbox } from "lucide-react";
import type { ReactNode } from "react";

export interface EmptyStateProps {
  title: string;
  description?: ReactNode;
  icon?: ReactNode;
  action?: ReactNode;
  /** `h1` when it is all that the page shows. */
  as?: "h1" | "p";
}

export function EmptyState({ title, description, icon = <Inbox />, action, as: Title = "p" }: EmptyStateProps) {
  return (
    <div className="flex flex-col items-center px-6 py-14 text-center">
      <span className="mb-4 grid size-10 place-items-center rounded-lg border bg-subtle text-muted [&>svg]:size-5">
        {icon}
      </span>
      <Title className="text-[15px] font-semibold">{title}</Title>
      {description && <p className="mt-1 max-w-sm wrap-anywhere text-muted">{description}</p>}
      {action && <div className="mt-5 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}
