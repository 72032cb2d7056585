#!/usr/bin/env node
import { isEngineError } from "@/lib/engine/errors";
import { errorCode, StartupError } from "@/lib/instance/startup-error";
import manifest from "../package.json";

interface Command {
  usage: string;
  summary: string;
  /** Loaded on demand, so that a quick command does not pay for the server's imports. `run` may give an exit status. */
  load(): Promise<{ run(args: string[]): Promise<unknown> }>;
}

const commands = new Map<string, Command>([
  [
    "start",
    {
      usage: "start [--demo]",
      summary: "Serve until stopped. --demo adds a sample organization.",
      load: () => import("./start"),
    },
  ],
  [
    "export",
    {
      usage: "export [--secrets] [-o FILE]",
      summary: "Write the instance as an init_data.json. --secrets adds password hashes, keys and client secrets.",
      load: () => import("./export"),
    },
  ],
  [
    "enforce",
    {
      usage: "enforce -m MODEL -p POLICY ARG…",
      summary: "Decide one request from a model.conf and a policy.csv, without a server.",
      load: () => import("./enforce"),
    },
  ],
  [
    "test",
    {
      usage: "test -m MODEL -p POLICY TESTS.csv…",
      summary: "Check that each request in TESTS.csv gets its expected answer, without a server. Exits 1 if not.",
      load: () => import("./test"),
    },
  ],
  [
    "import",
    {
      usage: "import FILE [--dry-run]",
      summary: "Import Casdoor's init_data.json, all or nothing. --dry-run only reports what would happen.",
      load: () => import("./import"),
    },
  ],
  [
    "backup",
    {
      usage: "backup FILE",
      summary: "Write everything stored, as of one moment, whether or not the server is running.",
      load: () => import("./backup"),
    },
  ],
  [
    "restore",
    {
      usage: "restore FILE [--new-secret]",
      summary: "Fill a new database from a backup, all or nothing. --new-secret goes without the original secret.",
      load: () => import("./restore"),
    },
  ],
  [
    "doctor",
    {
      usage: "doctor",
      summary:
        "Check the settings, database, mail server and public address, and say what to fix. Exits 1 on a problem.",
      load: () => import("./doctor"),
    },
  ],
  [
    "admin",
    {
      usage: "admin recover EMAIL",
      summary: "Print a one-time link that gives a locked-out owner a new password and removes their second steps.",
      load: () => import("./admin"),
    },
  ],
]);

function help(): string {
  const lines = [...commands.values()].map(({ usage, summary }) => `  gatehouse ${usage}\n      ${summary}`);
  return ["Usage:", ...lines, "", "Settings are environment variables; see docs/configuration.md."].join("\n");
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === "--version") {
    console.log(manifest.version);
    return 0;
  }
  const options = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (name === undefined || name === "help" || [name, ...options].some((arg) => arg === "--help" || arg === "-h")) {
    console.log(help());
    return 0;
  }
  const command = commands.get(name);
  if (!command) {
    console.error(`There is no command "${name}"; \`gatehouse --help\` lists them.`);
    return 2;
  }
  try {
    const status = await (await command.load()).run(args);
    return typeof status === "number" ? status : 0;
  } catch (error) {
    if (error instanceof Error && errorCode(error)?.startsWith("ERR_PARSE_ARGS")) {
      console.error(`${error.message}. Usage: gatehouse ${command.usage}`);
      return 2;
    }
    if (isEngineError(error)) {
      console.error(error.message);
      return 2;
    }
    console.error(error instanceof StartupError ? error.message : error);
    return 1;
  }
}

const status = await main(process.argv.slice(2));
// Next keeps timers alive, so the process would not end by itself. Output to a pipe may still be on its way.
process.stdout.write("", () => process.stderr.write("", () => process.exit(status)));
