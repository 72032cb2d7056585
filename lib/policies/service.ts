import type { Service } from "@/lib/services";
import { POLICY_CHANNEL } from "./write-revisions";

export interface Following {
  /** How often the database is asked, in case a notification was lost. */
  pollMs?: number;
  notifications?: boolean;
}

/** Keeps this node's policies current, so that a decision needs no query. */
export function policyService({ pollMs = 1000, notifications = true }: Following = {}): Service {
  return {
    name: "policies",
    start(ctx) {
      const { policies } = ctx;
      let polling: Promise<void> | undefined;
      let trouble: string | undefined;

      function poll(): void {
        polling ??= policies
          .poll()
          .then(
            () => void (trouble = undefined),
            () => void (trouble = "The database does not answer, so policies cannot be confirmed."),
          )
          .finally(() => (polling = undefined));
      }

      const timer = setInterval(poll, pollMs).unref();
      const listener = { onMessage: (orgId: string) => void policies.changed(orgId), onListening: poll };
      const stopListening = notifications ? ctx.notifications.listen(POLICY_CHANNEL, listener) : undefined;
      policies.followed = true;

      return Promise.resolve({
        health: () => ({ ok: trouble === undefined, detail: trouble }),
        async stop() {
          policies.followed = false;
          clearInterval(timer);
          stopListening?.();
          await polling;
        },
      });
    },
  };
}
