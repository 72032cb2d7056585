import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { limits } from "./schemas";
import { best, likeness, toRow, unreadable, type Row } from "./table";

const UNPACKED_BYTES = limits.unpackedMegabytes * 1024 ** 2;
const HEAP_MEGABYTES = 512;
const TIME_LIMIT_MS = 120_000;

// The library holds every cell up to the last one used, so a tiny file can ask for gigabytes. In a process of its own
// that costs only the process. It unpacks into buffers of the sizes that the archive declares, which are summed first.
const program = `
  const { unzipSync } = require("fflate");
  const readSheets = require("read-excel-file/universal");
  require("node:stream/consumers").arrayBuffer(process.stdin).then((bytes) => {
    let unpacked = 0;
    unzipSync(new Uint8Array(bytes), { filter: (entry) => void (unpacked += Math.max(entry.size, entry.originalSize)) });
    return unpacked > ${UNPACKED_BYTES} ? "too large" : (readSheets.default ?? readSheets)(bytes);
  }).catch(() => "damaged").then((result) => process.stdout.write(JSON.stringify(result)));
`;

/** Dates arrive as ISO text. */
type Cell = string | number | boolean | null;
type Reply = { sheet: string; data: Cell[][] }[] | "too large" | "damaged";

async function runReader(packageRoot: string, bytes: Buffer, heapMegabytes: number): Promise<Reply> {
  const options = [`--max-old-space-size=${heapMegabytes}`, "--input-type=commonjs", "--eval", program];
  const running = promisify(execFile)(process.execPath, options, {
    cwd: packageRoot,
    env: { NODE_ENV: "production" },
    timeout: TIME_LIMIT_MS,
    maxBuffer: UNPACKED_BYTES,
  });
  // A reader that ends early breaks the pipe. How it ended says more.
  running.child.stdin?.on("error", () => {}).end(bytes);
  try {
    return JSON.parse((await running).stdout) as Reply;
  } catch (error) {
    const { signal, code } = error as { signal?: string; code?: unknown };
    if (signal || code === "ERR_CHILD_PROCESS_STDIO_MAXBUFFER") return "too large";
    throw error;
  }
}

function asText(cell: Cell): string {
  // Excel shows 15 digits, and keeps 0.1 + 0.2 with its noise.
  if (typeof cell === "number") return cell >= 1e15 ? cell.toExponential() : String(Number(cell.toPrecision(15)));
  return String(cell ?? "").replace(/^(\d{4}-\d\d-\d\d)T00:00:00\.000Z$/, "$1");
}

/** The rows of the sheet that looks most like a list of users. */
export async function readWorkbook(
  packageRoot: string,
  bytes: Buffer,
  heapMegabytes = HEAP_MEGABYTES,
): Promise<{ sheet?: string; rows: Row[] }> {
  const reply = await runReader(packageRoot, bytes, heapMegabytes);
  if (reply === "damaged") throw unreadable("This is not an xlsx workbook, or it is damaged. Save it as xlsx or CSV.");
  if (reply === "too large") throw unreadable("The workbook is too large once unpacked. Save the sheet as CSV.");
  const sheets = reply.map(({ sheet, data }) => ({
    sheet: reply.length > 1 ? sheet : undefined,
    rows: data.flatMap((cells, at) => toRow(cells.map(asText), at + 1) ?? []),
  }));
  return best(sheets, ({ rows }) => likeness(rows)) ?? { rows: [] };
}
