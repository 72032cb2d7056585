import { createReadStream } from "node:fs";
import { system } from "@/lib/access/actor";
import { importInitData, type ImportOptions } from "@/lib/casdoor/import/import-init-data";
import { changedAnything, reportLines, type ImportReport } from "@/lib/casdoor/import/report";
import type { Context } from "@/lib/context";
import { errorCode, StartupError } from "@/lib/instance/startup-error";
import { isRefusal } from "@/lib/refusal";

/** Imports a file for whoever runs the server, with one line for them when it cannot be. */
export async function importFile(ctx: Context, path: string, options: ImportOptions): Promise<ImportReport> {
  async function* contents(): AsyncGenerator<Uint8Array> {
    try {
      yield* createReadStream(path);
    } catch (cause) {
      throw new StartupError(`${path} cannot be read (${errorCode(cause)}); check its name and permissions.`, {
        cause,
      });
    }
  }
  try {
    return await importInitData(ctx, system, contents(), options);
  } catch (cause) {
    throw isRefusal(cause) ? new StartupError(`${path}: ${cause.message}`, { cause }) : cause;
  }
}

/** Applies GATEHOUSE_INIT_DATA, and returns the report if it brought anything new. */
export async function applyInitData(ctx: Context): Promise<string[]> {
  const { initData } = ctx.config;
  if (!initData) return [];
  const report = await importFile(ctx, initData, { atStart: true }).catch((cause: unknown) => {
    throw cause instanceof StartupError ? new StartupError(`GATEHOUSE_INIT_DATA: ${cause.message}`, { cause }) : cause;
  });
  if (changedAnything(report)) return [`GATEHOUSE_INIT_DATA (${initData}):`, ...reportLines(report), ""];
  const skipped = report.entries.filter(({ outcome }) => outcome === "skipped");
  ctx.log.info({ file: initData, skipped }, "GATEHOUSE_INIT_DATA holds nothing new");
  return [];
}
