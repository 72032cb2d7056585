"use client";

import { LoaderCircle } from "lucide-react";
import { useActionState, useEffect, useRef } from "react";
import { PortalCard } from "@/components/portal/portal-card";
import { Alert } from "@/components/ui/alert";
import { Button, buttonClass } from "@/components/ui/button";
import type { CallbackFailure, CallbackQuery } from "@/lib/sso/schemas";

interface FinishProps {
  action(previous: CallbackFailure | null, form: FormData): Promise<CallbackFailure>;
  query: CallbackQuery;
}

/** Posts the provider's answer at once, and shows progress until the browser moves on or it has failed. */
export function Finish({ action, query }: FinishProps) {
  const [failure, dispatch] = useActionState(action, null);
  const form = useRef<HTMLFormElement>(null);
  const posted = useRef(false);
  useEffect(() => {
    if (!posted.current) form.current?.requestSubmit();
    posted.current = true;
  }, []);

  if (failure) {
    return (
      <PortalCard title={failure.title} brand={failure.brand}>
        <Alert tone="danger">{failure.message}</Alert>
        <a className={buttonClass({ variant: "primary", full: true })} href={failure.back.href}>
          {failure.back.label}
        </a>
      </PortalCard>
    );
  }
  return (
    <PortalCard title="One moment">
      <form ref={form} action={dispatch}>
        {Object.entries(query).map(
          ([name, value]) => value && <input key={name} type="hidden" name={name} value={value} />,
        )}
        <p role="status" className="flex items-center gap-2 text-muted noscript:hidden">
          <LoaderCircle className="animate-spin" />
          Checking with your provider…
        </p>
        <noscript>
          <Button type="submit" variant="primary" full>
            Continue
          </Button>
        </noscript>
      </form>
    </PortalCard>
  );
}
