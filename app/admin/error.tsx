"use client";

import { TriangleAlert } from "lucide-react";
import { EmptyState } from "@/components/ui/empty-state";
import { type FailureProps, Retry } from "@/components/ui/failure";

export default function ConsoleError(props: FailureProps) {
  return (
    <div role="alert" className="card">
      <EmptyState
        as="h1"
        icon={<TriangleAlert />}
        title="Something went wrong"
        description="The server could not be reached, or could not finish. If it keeps happening, the server's log has the cause."
        action={<Retry {...props} />}
      />
    </div>
  );
}
