import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config";

/** For `npm run screenshot`, which draws the manual's pictures. They are no part of the tests. */
export default defineConfig(tests, {
  testDir: ".",
  testMatch: "pictures.ts",
  outputDir: "../../test-results/manual",
  globalSetup: "../../test/global-setup.ts",
  reporter: "list",
  use: { viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5, colorScheme: "dark" },
});
