import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config";

/** For `npm run test:package`. It needs the npm registry and takes minutes, so `npm test` leaves it out. */
export default defineConfig(tests, {
  testDir: ".",
  testMatch: "installs.ts",
  outputDir: "../../test-results/package",
  globalSetup: undefined,
  fullyParallel: true,
  timeout: 900_000,
  reporter: "list",
});
