import { parseConfig } from "@/lib/config";
import { createContext, type Context } from "@/lib/context";
import { checkSecret } from "@/lib/instance/check-secret";
import { openStorage } from "@/lib/instance/storage";
import { ensureBuiltIns } from "@/lib/setup/prepare-instance";
import { createLog } from "@/server/log";

/** Runs a command against the instance's database: the running server's if there is one, else opened just for this. */
export async function withContext<T>(work: (ctx: Context) => Promise<T>): Promise<T> {
  const config = parseConfig(process.env);
  const { databaseUrl, secret, close } = await openStorage(config, { share: true });
  try {
    // Standard output is the command's own.
    const ctx = await createContext({ config, databaseUrl, secret, log: createLog("warn", process.stderr) });
    try {
      await checkSecret(ctx);
      await ensureBuiltIns(ctx);
      return await work(ctx);
    } finally {
      await ctx.close();
    }
  } finally {
    await close();
  }
}
