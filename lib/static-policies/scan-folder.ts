import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import { errorCode } from "@/lib/instance/startup-error";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";

/** The files of one static model and rule set, as paths within the folder. There should be one of each kind. */
export interface PolicyFiles {
  orgName: string;
  name: string;
  conf: string[];
  csv: string[];
  /** Differs whenever a file is written, replaced, or reached through another link. */
  stamp: string;
}

/** By `org/name`. It throws when a folder cannot be read, so that this is never taken for its files being removed. */
export async function scanFolder(root: string): Promise<Map<string, PolicyFiles>> {
  const found = new Map<string, PolicyFiles>();

  async function scan(folder: string): Promise<void> {
    // Hidden names are editors' drafts and Kubernetes' `..data`; lost+found is at the top of a mounted volume.
    const entries = (await readdir(path.join(root, folder))).filter((entry) => !/^(\.|~\$|lost\+found$)/.test(entry));
    for (const entry of entries.sort()) {
      const file = path.join(folder, entry);
      const stats = await stat(path.join(root, file)).catch((error: unknown) => {
        if (errorCode(error) !== "ENOENT") throw error;
      });
      if (stats?.isDirectory() && folder === "") await scan(entry);
      const { name, ext } = path.parse(entry);
      const kind = ext.slice(1).toLowerCase();
      if (!stats?.isFile() || (kind !== "conf" && kind !== "csv")) continue;

      const orgName = folder || BUILT_IN_ORGANIZATION;
      const files = found.get(`${orgName}/${name}`) ?? { orgName, name, conf: [], csv: [], stamp: "" };
      files[kind].push(file);
      files.stamp += JSON.stringify([file, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs]);
      found.set(`${orgName}/${name}`, files);
    }
  }

  await scan("");
  return found;
}
