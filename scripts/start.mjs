import { setInterval } from "node:timers";
import { ensureBuilt, ensureInstalled } from "./project.mjs";

// npm passes SIGTERM on but cannot pass on SIGKILL, which would leave us holding the port and the data folder.
const npm = process.ppid;
setInterval(() => process.ppid === npm || process.kill(process.pid, "SIGTERM"), 200).unref();

await ensureInstalled();
await ensureBuilt();
process.argv.splice(2, 0, "start");
await import("../dist/gatehouse.js");
