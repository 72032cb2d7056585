import { counted } from "@/components/console/roles/wording";
import { Alert } from "@/components/ui/alert";
import type { ImportResult, RuleLine } from "@/lib/rules/schemas";
import { ruleText } from "./wording";

export function changesAnything({ added, removed, reordered }: ImportResult): boolean {
  return added > 0 || removed > 0 || reordered;
}

function Sample({ title, rules, total }: { title: string; rules: RuleLine[]; total: number }) {
  if (total === 0) return null;
  return (
    <div className="rounded-lg border bg-background">
      <h3 className="border-b px-3 py-1.5 text-xs font-medium text-muted">{title}</h3>
      <ul aria-label={title} tabIndex={0} className="max-h-40 overflow-y-auto p-3 text-[13px] leading-6">
        {rules.map((rule, index) => (
          <li key={index} className="font-mono wrap-anywhere">
            {ruleText(rule)}
          </li>
        ))}
        {total > rules.length && <li className="text-muted">and {(total - rules.length).toLocaleString("en")} more</li>}
      </ul>
    </div>
  );
}

export function ImportPreview({ result }: { result: ImportResult }) {
  const { added, removed, unchanged, inactive, reordered, sample } = result;
  const title = changesAnything(result)
    ? `This would add ${counted(added, "rule")} and remove ${removed.toLocaleString("en")}.`
    : "This would change nothing.";
  const notes = [
    added + unchanged === 0 && "The file has no rules.",
    unchanged > 0 && `The set already has ${counted(unchanged, "rule")} of the file.`,
    inactive > 0 && `Switched off, and staying so: ${inactive.toLocaleString("en")}.`,
    reordered && "The rules that stay would take the file's order.",
    "Nothing has been written.",
  ];
  return (
    <>
      <Alert tone={removed > 0 ? "warning" : "info"} title={title}>
        {notes.filter(Boolean).join(" ")}
      </Alert>
      <Sample title="To add" rules={sample.added} total={added} />
      <Sample title="To remove" rules={sample.removed} total={removed} />
    </>
  );
}

export function ImportOutcome({ result: { added, removed, reordered } }: { result: ImportResult }) {
  return (
    <Alert tone="success">
      Added {counted(added, "rule")} and removed {removed.toLocaleString("en")}.
      {reordered && " The rules now have the file's order."}
    </Alert>
  );
}
