import { readFile } from "node:fs/promises";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { refusalCodes } from "./refusal-codes";

test("the manual lists the catalogue", async () => {
  const file = path.join(import.meta.dirname, "../docs/errors.md");
  const [prose] = (await readFile(file, "utf8")).split("## Catalogue");
  const rows = Object.keys(refusalCodes)
    .sort()
    .map((code) => `| \`${code}\` | ${refusalCodes[code].status ?? 200} | ${refusalCodes[code].message} |`);
  // Left unaligned, so that one long message does not change every row.
  const page = `${prose}## Catalogue\n\n<!-- prettier-ignore -->\n| Code | Status | Message |\n| - | - | - |\n${rows.join("\n")}`;
  await expect(await format(page, { ...(await resolveConfig(file)), filepath: file })).toMatchFileSnapshot(file);
});
