import { availableParallelism } from "node:os";
import { defineConfig } from "@playwright/test";
import { chromiumLaunchOptions } from "./e2e/support/chromium";

export default defineConfig({
  testDir: "e2e",
  outputDir: "test-results/e2e",
  globalSetup: "./test/global-setup.ts",
  // Each worker runs a server and a browser of its own.
  workers: Math.min(4, availableParallelism()),
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: [["list"], ["json", { outputFile: "test-results/playwright.json" }]],
  use: {
    launchOptions: await chromiumLaunchOptions(),
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
  },
});
