"use client";

import { useRouter } from "next/navigation";
import { useTransition } from "react";
import { Button } from "./button";

/** What Next hands an `error.tsx`. */
export interface FailureProps {
  error: Error & { digest?: string };
  reset: () => void;
}

/** The way out of an error page: asks the server again, and shows the reference that the log has too. */
export function Retry({ error, reset }: FailureProps) {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  const retry = () =>
    startTransition(() => {
      router.refresh();
      reset();
    });
  return (
    <div className="grid gap-3 text-center">
      <Button variant="primary" pending={pending} onClick={retry}>
        Try again
      </Button>
      {error.digest && <p className="font-mono text-xs text-muted">Reference {error.digest}</p>}
    </div>
  );
}
