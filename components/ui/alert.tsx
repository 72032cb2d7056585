import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

const tones = {
  info: { Icon: Info, box: "border-border-strong", ink: "text-muted" },
  success: { Icon: CircleCheck, box: "border-success/40", ink: "text-success" },
  warning: { Icon: TriangleAlert, box: "border-warning/40", ink: "text-warning" },
  danger: { Icon: CircleAlert, box: "border-danger/40 text-danger", ink: "text-danger" },
};

interface AlertProps {
  tone?: keyof typeof tones;
  title?: string;
  action?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** `danger` is announced at once (`role="alert"`); the other tones are a `status`. */
export function Alert({ tone = "info", title, action, className, children }: AlertProps) {
  const { Icon, box, ink } = tones[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : "status"}
      className={clsx("flex flex-wrap items-center gap-3 rounded-lg border bg-surface px-3 py-2.5", box, className)}
    >
      <div className="flex min-w-0 flex-1 basis-48 gap-2.5">
        <Icon className={clsx("mt-0.5", ink)} />
        <div className="min-w-0 wrap-anywhere">
          {title && <p className="font-medium">{title}</p>}
          <div className={clsx(title && tone !== "danger" && "text-muted")}>{children}</div>
        </div>
      </div>
      {action}
    </div>
  );
}
