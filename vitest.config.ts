import { availableParallelism } from "node:os";
import path from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: {
      "@": import.meta.dirname,
      // Outside Next's server bundle this package throws on import.
      "server-only": path.join(import.meta.dirname, "node_modules/server-only/empty.js"),
    },
  },
  test: {
    include: ["**/*.test.ts"],
    exclude: ["**/node_modules", "e2e", ".next", "data", "dist"],
    globalSetup: "test/global-setup.ts",
    // No module keeps state, so files can share them; loading them anew would take a third of the run.
    isolate: false,
    unstubEnvs: true,
    // next-auth imports "next/server" without an extension, which only a bundler resolves.
    server: { deps: { inline: ["next-auth"] } },
    // The default leaves a core free, which on two cores means no parallelism at all.
    maxWorkers: Math.min(8, availableParallelism()),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
