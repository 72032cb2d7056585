import clsx from "clsx";
import { CircleCheck, CircleMinus, CircleX, Clock, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

const tones = {
  neutral: { Icon: CircleMinus, look: "bg-subtle text-muted" },
  success: { Icon: CircleCheck, look: "bg-success/10 text-success" },
  warning: { Icon: TriangleAlert, look: "bg-warning/10 text-warning" },
  danger: { Icon: CircleX, look: "bg-danger/10 text-danger" },
  info: { Icon: Clock, look: "bg-info/10 text-info" },
};

export type Tone = keyof typeof tones;

interface BadgeProps {
  tone?: Tone;
  icon?: ReactNode;
  mono?: boolean;
  children: ReactNode;
}

export function Badge({ tone = "neutral", icon, mono, children }: BadgeProps) {
  return (
    <span
      className={clsx(
        "inline-flex h-5.5 max-w-full items-center gap-1 rounded-md px-1.5 align-middle text-xs font-medium [&>svg]:size-3.5",
        tones[tone].look,
        mono && "font-mono",
      )}
    >
      {icon}
      <span className="truncate">{children}</span>
    </span>
  );
}

/** A state, told by an icon and words so that colour is never the only sign. */
export function Status({ tone = "neutral", icon, children }: BadgeProps) {
  const { Icon } = tones[tone];
  return (
    <Badge tone={tone} icon={icon ?? <Icon />}>
      {children}
    </Badge>
  );
}

/** The first `max` items as badges, and a count of the rest. */
export function BadgeList({ items, max = 3, mono }: { items: readonly string[]; max?: number; mono?: boolean }) {
  if (items.length === 0) return <span className="text-muted">None</span>;
  return (
    <span className="flex max-w-80 flex-wrap items-center gap-1">
      {items.slice(0, max).map((item, index) => (
        <Badge key={index} mono={mono}>
          {item}
        </Badge>
      ))}
      {items.length > max && <span className="text-xs text-muted">+{items.length - max} more</span>}
    </span>
  );
}
