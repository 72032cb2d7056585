import { spawnSync } from "node:child_process";
import path from "node:path";
import { chromium, type LaunchOptions } from "@playwright/test";

// The headless shell comes first: it draws no browser around the page, so it is lighter.
const names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const macChrome = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** Chromium from CHROMIUM_PATH, PATH or Playwright's cache, or else the Linux build that an npm package carries. */
export async function chromiumLaunchOptions(): Promise<LaunchOptions> {
  // Workers inherit the environment, so only the first process searches.
  process.env.CHROMIUM_PATH ||= findInstalled() ?? (await unpackBundled());
  return { executablePath: process.env.CHROMIUM_PATH, args: ["--disable-gpu", "--disable-quic"] };
}

function findInstalled() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  // Being there is not enough: Ubuntu's chromium-browser may be a stub that asks for a snap.
  return [...onPath, chromium.executablePath(), macChrome].find((file) => spawnSync(file, ["--version"]).status === 0);
}

async function unpackBundled() {
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error("No Chromium was found; run `npx playwright install chromium`, or set CHROMIUM_PATH.");
  }
  // The package unpacks the libraries that a bare system lacks, such as NSS, only when it believes it is on Lambda.
  process.env.AWS_EXECUTION_ENV = "AWS_Lambda_nodejs20.x";
  const { default: bundled } = await import("@sparticuz/chromium");
  return bundled.executablePath();
}
