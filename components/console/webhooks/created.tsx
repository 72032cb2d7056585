"use client";

import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { useFormResult } from "@/components/ui/form-context";
import { Reveal } from "@/components/ui/reveal";

/** Takes the place of the form that made a webhook. */
export function Created() {
  const { id, name } = useFormResult() as { id: string; name: string };
  return (
    <>
      <Alert tone="success">{name} was created. Its receiver needs this secret to verify what it is sent.</Alert>
      <Reveal name="secret" label="Signing secret" />
      <ButtonLink variant="primary" className="self-start" href={`/admin/webhooks/${id}/deliveries`}>
        Continue
      </ButtonLink>
    </>
  );
}
