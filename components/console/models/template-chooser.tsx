import Link from "next/link";
import type { ModelTemplate } from "@/lib/models/templates";

export function TemplateChooser({ templates }: { templates: readonly ModelTemplate[] }) {
  return (
    <ul aria-label="Ready-made models" className="grid gap-3 sm:grid-cols-2 xl:grid-cols-3">
      {templates.map(({ id, title, summary, example }) => (
        <li key={id} className="min-w-0">
          <Link href={`?from=${id}`} className="card flex h-full flex-col gap-1 p-4 hover:border-foreground">
            <span className="font-medium">{title}</span>
            <span className="text-[13px] text-muted">{summary}</span>
            <code className="mt-auto truncate pt-2 text-xs">{example[0]}</code>
          </Link>
        </li>
      ))}
    </ul>
  );
}
