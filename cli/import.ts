import { parseArgs } from "node:util";
import { reportLines, type ImportProgress } from "@/lib/casdoor/import/report";
import { importFile } from "@/lib/setup/apply-init-data";
import { onlyFile } from "./file";
import { withContext } from "./with-context";

/** A line on standard error for each section, and one a second within a long one. */
function showProgress(): (progress: ImportProgress) => void {
  let shown = { section: "", at: 0 };
  return ({ section, done, total }) => {
    if (total === 0 || (section === shown.section && Date.now() - shown.at < 1000)) return;
    shown = { section, at: Date.now() };
    console.error(`${`${Math.floor((done / total) * 100)}%`.padStart(4)} ${section}`);
  };
}

export async function run(args: string[]): Promise<void> {
  const options = { "dry-run": { type: "boolean", default: false } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const file = onlyFile(positionals);
  const report = await withContext((ctx) =>
    importFile(ctx, file, { dryRun: values["dry-run"], progress: showProgress() }),
  );
  console.log(reportLines(report).join("\n"));
}
