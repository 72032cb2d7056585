import { Ban, Check, CircleHelp, CornerDownRight } from "lucide-react";
import { Badge } from "@/components/ui/badge";
import type { Mark } from "@/lib/pictures/schemas";

const looks = {
  granted: { tone: "success", icon: <Check />, words: "Granted to the role" },
  inherited: { tone: "neutral", icon: <CornerDownRight />, words: "Allowed by another role or a pattern" },
  denied: { tone: "danger", icon: <Ban />, words: "Denied" },
  depends: { tone: "warning", icon: <CircleHelp />, words: "Depends on the request" },
} as const;

export function MarkBadge({ mark: { action, answer, own } }: { mark: Mark }) {
  if (answer === "none") return null;
  const { tone, icon } = looks[answer === "allowed" ? (own ? "granted" : "inherited") : answer];
  return (
    <Badge tone={tone} icon={icon}>
      {action}
    </Badge>
  );
}

/** A cell in words: "read allowed, write denied". */
export function summary(marks: Mark[]): string {
  const answered = marks.filter(({ answer }) => answer !== "none");
  return answered.map(({ action, answer }) => `${action} ${answer}`).join(", ") || "nothing";
}

export function Legend() {
  return (
    <ul aria-label="Legend" className="flex flex-wrap gap-2">
      {Object.values(looks).map(({ tone, icon, words }) => (
        <li key={words}>
          <Badge tone={tone} icon={icon}>
            {words}
          </Badge>
        </li>
      ))}
    </ul>
  );
}
