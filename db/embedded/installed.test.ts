import { mkdir, realpath, writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { makeTempFolder } from "@/test/temp-folder";
import { findInstalled } from "./installed";

async function installation(version: string, extension = "pg_trgm") {
  const folder = await makeTempFolder(0o755);
  onTestFinished(folder.remove);
  const bin = await realpath(folder.path);
  await mkdir(path.join(bin, "extension"));
  await writeFile(path.join(bin, `extension/${extension}.control`), "");
  await writeFile(path.join(bin, "postgres"), "");
  const answer = `#!/bin/sh\n[ "$1" = --version ] && echo "PostgreSQL ${version}" || echo "${bin}"\n`;
  await writeFile(path.join(bin, "pg_config"), answer, { mode: 0o755 });
  return bin;
}

test("takes the first installation of the data folder's version that has pg_trgm", async () => {
  const unsuitable = [await installation("15.18"), await installation("19.1"), await installation("18.6", "plpgsql")];
  const suitable = await installation("18.6");
  const searchPath = ["/no/such/folder", ...unsuitable, suitable, await installation("18.7")].join(path.delimiter);
  expect(await findInstalled(searchPath)).toBe(suitable);
});
