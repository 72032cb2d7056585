import { CircleAlert, KeyRound, LogIn, LogOut, type LucideIcon, Pencil, Plus, Trash2 } from "lucide-react";
import type { AuditEntry } from "@/lib/audit/read-audit";

const icons: [RegExp, LucideIcon][] = [
  [/-failed$/, CircleAlert],
  [/^login$/, LogIn],
  [/logout$/, LogOut],
  [/password/, KeyRound],
  [/^(add-|new-|signup$)/, Plus],
  [/^(delete|remove)-/, Trash2],
];

/** An event as a sentence: "ana added the role editors". */
export function AuditSentence({ entry }: { entry: AuditEntry }) {
  const [, Icon = Pencil] = icons.find(([pattern]) => pattern.test(entry.event)) ?? [];
  // "ana signed in", rather than "ana signed in as ana".
  const own = entry.actorId === entry.objectId && entry.phrase.endsWith(" as");
  return (
    <span className="flex items-center gap-3">
      <span className="grid size-7 shrink-0 place-items-center rounded-full bg-subtle text-muted">
        <Icon className={Icon === CircleAlert ? "size-3.5 text-danger" : "size-3.5"} />
      </span>
      <span className="min-w-0 font-normal wrap-anywhere text-muted">
        <Name>{entry.who}</Name>{" "}
        {own ? (
          entry.phrase.replace(/ as$/, "")
        ) : (
          <>
            {entry.phrase} <Name>{entry.what}</Name>
          </>
        )}
      </span>
    </span>
  );
}

/** The `org/` of `org/name` is the same on most rows, so it recedes. */
function Name({ children: name }: { children: string }) {
  const start = name.indexOf("/") + 1;
  return (
    <>
      {name.slice(0, start)}
      <span className="font-medium text-foreground">{name.slice(start)}</span>
    </>
  );
}
