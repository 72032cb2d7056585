import { SearchX } from "lucide-react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export default function ConsoleNotFound() {
  return (
    <div className="card">
      <EmptyState
        as="h1"
        icon={<SearchX />}
        title="Not found"
        description="It may have been deleted, or the address may be mistyped."
        action={<ButtonLink href="/admin">Go to the overview</ButtonLink>}
      />
    </div>
  );
}
