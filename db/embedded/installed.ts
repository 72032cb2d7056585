import { existsSync } from "node:fs";
import { realpath } from "node:fs/promises";
import path from "node:path";
import { runAs, serverAccount } from "./account";

/** A data folder opens only under the major version that made it. */
const major = 18;

/** The programs of a suitable PostgreSQL that the machine already has, on `searchPath` or where Debian keeps them. */
export async function findInstalled(searchPath = ""): Promise<string | undefined> {
  const folders = [...searchPath.split(path.delimiter), `/usr/lib/postgresql/${major}/bin`];
  for (const folder of folders.filter((entry) => path.isAbsolute(entry))) {
    const bin = await realpath(path.join(folder, "postgres")).then(path.dirname, () => undefined);
    if (bin && (await suits(bin).catch(() => false))) return bin;
  }
  return undefined;
}

async function suits(bin: string): Promise<boolean> {
  const ask = (flag: string): Promise<string> => runAs(serverAccount, path.join(bin, "pg_config"), [flag]);
  if (!(await ask("--version")).startsWith(`PostgreSQL ${major}.`)) return false;
  return existsSync(path.join(await ask("--sharedir"), "extension/pg_trgm.control"));
}
