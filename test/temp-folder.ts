import { chmod, mkdtemp, readdir, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";

/** An empty folder that root's database account can pass through, unless `mode` closes it. */
export async function makeTempFolder(mode = 0o711) {
  const folder = await realpath(await mkdtemp(path.join(tmpdir(), "gatehouse-test-")));
  await chmod(folder, mode);
  return {
    path: folder,
    /** Also removes any database that a data folder in here had to keep elsewhere. */
    async remove() {
      for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
        if (entry.name !== "postgres" || !entry.isSymbolicLink()) continue;
        const elsewhere = await realpath(path.join(entry.parentPath, entry.name)).catch(() => undefined);
        if (elsewhere) await rm(elsewhere, { recursive: true });
      }
      await rm(folder, { recursive: true });
    },
  };
}
