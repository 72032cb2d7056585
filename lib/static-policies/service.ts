import type { Service } from "@/lib/services";
import { PolicyFolder } from "./policy-folder";

/** Follows GATEHOUSE_POLICY_DIR. It polls, because file events are lost on swapped links and on network mounts. */
export function staticPolicies({ pollMs = 1000 } = {}): Service {
  return {
    name: "static policies",
    optional: true,
    skip: ({ config }) => (config.policyDir === undefined ? "GATEHOUSE_POLICY_DIR is not set" : undefined),
    async start(ctx) {
      const folder = new PolicyFolder(ctx, ctx.config.policyDir ?? "");
      await folder.check();
      let checking: Promise<void> | undefined;
      const timer = setInterval(() => {
        checking ??= folder.check().finally(() => (checking = undefined));
      }, pollMs).unref();

      return {
        health: () => ({ ok: folder.problems.length === 0, detail: folder.problems.join("\n") || undefined }),
        async stop() {
          clearInterval(timer);
          await checking;
        },
      };
    },
  };
}
