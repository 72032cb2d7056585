import { inFile, loadFiles, type NamedFile } from "@/lib/casbin-command/read-files";
import type { Enforcer } from "@/lib/engine";
import { blame } from "@/lib/engine/errors";
import { readTestsCsv, type FileTest } from "./csv";

export interface FileOutcome extends FileTest {
  file: string;
  allow: boolean;
  /** The rule that decided, if one did. */
  rule: readonly string[] | undefined;
}

/** Runs files of tests against a model.conf and a policy.csv. Bad input throws an `EngineError`. */
export async function testFiles(conf: NamedFile, csv: NamedFile, files: NamedFile[]): Promise<FileOutcome[]> {
  const { model, enforcer } = await loadFiles(conf, csv);
  const outcomes: FileOutcome[] = [];
  for (const file of files) {
    await inFile(file.name, async () => {
      for (const test of await readTestsCsv(file.open(), model.request)) outcomes.push(run(enforcer, file.name, test));
    });
  }
  return outcomes;
}

function run(enforcer: Enforcer, file: string, test: FileTest): FileOutcome {
  try {
    const { allow, rule } = enforcer.decide(test.request);
    return { ...test, file, allow, rule };
  } catch (error) {
    throw blame(error, "file.invalid", { line: test.line });
  }
}
