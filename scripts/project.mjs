// These scripts run before anything is installed, so they use only Node's own modules.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const buildStamp = "dist/sources.sha256";

const buildInputs = [
  ...["app", "cli", "components", "db", "lib", "public", "server", "scripts/build.mjs"],
  ...["next.config.ts", "package-lock.json", "postcss.config.mjs", "tailwind.config.ts", "tsconfig.json"],
];

export function readJson(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a program in the project and resolves to whether it succeeded. A signal to us ends it, and then us. */
export function run(program, args, env = {}) {
  const child = spawn(program, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: "1", ...env },
  });
  let received;
  const forward = (signal) => child.kill((received = signal));
  process.on("SIGINT", forward).on("SIGTERM", forward);
  return new Promise((resolve) => {
    child.on("error", (error) => fail(`Could not run ${program}: ${error.message}`));
    child.on("exit", (status) => {
      process.off("SIGINT", forward).off("SIGTERM", forward);
      if (received) process.kill(process.pid, received);
      else resolve(status === 0);
    });
  });
}

export function runTool(name, args, env) {
  return run(process.execPath, [path.join(root, "node_modules", ".bin", name), ...args], env);
}

/** Whether npm's record of node_modules has every package that the lockfile requires. */
export function isInstalled(folder) {
  const wanted = readJson(path.join(folder, "package-lock.json")).packages;
  const present = readJson(path.join(folder, "node_modules", ".package-lock.json"))?.packages ?? {};
  return Object.entries(wanted).every(
    ([name, { version, optional }]) => !name || optional || present[name]?.version === version,
  );
}

/** Hashes contents, because checking out or copying files changes their times. */
export function hashSources(folder) {
  const filesIn = (name) => {
    const found = statSync(path.join(folder, name), { throwIfNoEntry: false });
    if (!found?.isDirectory()) return found && !/\.test\.tsx?$/.test(name) ? [name] : [];
    return readdirSync(path.join(folder, name)).flatMap((child) => filesIn(`${name}/${child}`));
  };
  const hash = createHash("sha256");
  for (const name of buildInputs.flatMap(filesIn).sort()) {
    hash.update(`\0${name}\0`).update(readFileSync(path.join(folder, name)));
  }
  return hash.digest("hex");
}

export function isBuilt(folder) {
  const complete = [buildStamp, ".next/BUILD_ID"].every((name) => existsSync(path.join(folder, name)));
  return complete && readFileSync(path.join(folder, buildStamp), "utf8") === hashSources(folder);
}

export async function ensureInstalled() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    fail(`This is Node ${process.versions.node}; Gatehouse needs 20.19 or later, from https://nodejs.org.`);
  }
  if (isInstalled(root)) return;
  console.log("Installing packages…");
  const flags = ["--no-save", "--include=dev", "--include=optional", "--no-audit", "--no-fund", "--loglevel=error"];
  // Under `npm install -g`, npm hands its settings down to us.
  const here = ["--global=false", "--location=project"];
  if (!(await run("npm", ["install", ...here, ...flags]))) fail("Installing packages failed; npm says why above.");
}

export async function ensureBuilt() {
  if (isBuilt(root)) return;
  console.log("Building Gatehouse. Later starts skip this until the sources change.");
  if (!(await run(process.execPath, ["scripts/build.mjs"]))) process.exit(1);
}
