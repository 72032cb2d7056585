// Usage: tally.mjs REPORTS_FOLDER TEST_EXIT_STATUS FAILED_CHECKS
// Sums the runners' own reports into one line. Whatever went wrong outside a test counts as a failure too.
import path from "node:path";
import { readJson } from "./project.mjs";

const [folder, testStatus, failedChecks] = process.argv.slice(2);
const unit = readJson(path.join(folder, "vitest.json"));
const browser = readJson(path.join(folder, "playwright.json"))?.stats;

const passed = (unit?.numPassedTests ?? 0) + (browser?.expected ?? 0);
const failedTests = (unit?.numFailedTests ?? 1) + (browser ? browser.unexpected + browser.flaky : 1);
const failed = Math.max(failedTests, testStatus === "0" ? 0 : 1) + Number(failedChecks);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
