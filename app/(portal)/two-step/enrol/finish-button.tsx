"use client";

import { startTransition, useActionState } from "react";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { finishEnrolmentAction } from "../actions";

/** Ends the sign-in once the recovery codes are saved. It stands inside their form, so it cannot have its own. */
export function FinishButton() {
  const [state, finish, pending] = useActionState(finishEnrolmentAction, { status: "idle" });
  return (
    <>
      {state.status === "error" && <Alert tone="danger">{state.message}</Alert>}
      <Button variant="primary" pending={pending} onClick={() => startTransition(() => finish(new FormData()))}>
        Continue
      </Button>
    </>
  );
}
