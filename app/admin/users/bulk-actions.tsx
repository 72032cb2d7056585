"use client";

import { useState } from "react";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { useFormResult } from "@/components/ui/form-context";
import { useSelection } from "@/components/ui/selection";
import type { BulkOperation, BulkResult } from "@/lib/users/schemas";
import { changeUsersAction } from "./actions";

interface Offer {
  operation: BulkOperation;
  button: string;
  /** Completes "… 3 users". */
  verb: string;
  past: string;
  description: string;
  grave?: true;
  aboutPasswords?: true;
}

const offers: Offer[] = [
  {
    operation: "disable",
    button: "Disable",
    verb: "Disable",
    past: "Disabled",
    description: "They are signed out at once, and keep their accounts and roles.",
    grave: true,
  },
  {
    operation: "enable",
    button: "Enable",
    verb: "Enable",
    past: "Enabled",
    description: "They can sign in again, with the roles they had.",
  },
  {
    operation: "unlock",
    button: "Unlock",
    verb: "Unlock",
    past: "Unlocked",
    description: "Their counts of wrong passwords start again from zero.",
    aboutPasswords: true,
  },
  {
    operation: "reset",
    button: "Send reset link",
    verb: "Send a link to",
    past: "Sent a link to",
    description: "It lets them choose a new password, and works for an hour.",
    aboutPasswords: true,
  },
  {
    operation: "delete",
    button: "Delete",
    verb: "Delete",
    past: "Deleted",
    description: "Their sessions, roles and permissions go with the accounts. This cannot be undone.",
    grave: true,
  },
];

const users = (count: number) => (count === 1 ? "1 user" : `${count} users`);

export function BulkActions({ orgId, passwords }: { orgId: string; passwords: boolean }) {
  const { selected, select } = useSelection();
  // The dialog keeps its own copy of the ids, because the rows may be gone by the time it shows the outcome.
  const [asked, ask] = useState<Offer & { ids: string[] }>();
  return (
    <>
      {selected.length > 0 && (
        <div
          role="group"
          aria-label="Selected users"
          data-bottom-bar
          className="card sticky bottom-4 z-20 flex flex-wrap items-center gap-2 border-border-strong px-4 py-3 shadow-2xl"
        >
          <span className="mr-auto font-medium max-sm:w-full">{selected.length} selected</span>
          {offers
            .filter(({ aboutPasswords }) => passwords || !aboutPasswords)
            .map((offer) => (
              <Button
                key={offer.operation}
                size="sm"
                variant={offer.operation === "delete" ? "danger" : "secondary"}
                onClick={() => ask({ ...offer, ids: selected })}
              >
                {offer.button}
              </Button>
            ))}
          <Button size="sm" variant="ghost" onClick={() => select([])}>
            Clear
          </Button>
        </div>
      )}
      {asked && (
        <ConfirmDialog
          open
          onOpenChange={() => ask(undefined)}
          title={`${asked.verb} ${users(asked.ids.length)}?`}
          description={asked.description}
          confirm={`${asked.verb} ${users(asked.ids.length)}`}
          tone={asked.grave ? "danger" : "primary"}
          typedName={asked.operation === "delete" ? "delete" : undefined}
          action={changeUsersAction}
          hidden={{ orgId, operation: asked.operation, ids: asked.ids }}
          done={<Outcome past={asked.past} />}
        />
      )}
    </>
  );
}

function Outcome({ past }: { past: string }) {
  const { done, refused } = useFormResult() as BulkResult;
  return (
    <>
      {done > 0 && <Alert tone="success">{`${past} ${users(done)}.`}</Alert>}
      {refused.length > 0 && (
        <>
          <Alert tone="danger">Nothing was done for {users(refused.length)}.</Alert>
          <ul aria-label="Refused" className="divide-y rounded-md border">
            {refused.map(({ id, label, reason }) => (
              <li key={id} className="px-3 py-2 wrap-anywhere">
                <p className="font-medium">{label}</p>
                <p className="text-[13px] text-muted">{reason}</p>
              </li>
            ))}
          </ul>
        </>
      )}
    </>
  );
}
