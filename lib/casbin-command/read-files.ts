import { Enforcer, EngineError, isEngineError, parseModel, type Model } from "@/lib/engine";
import { decodeText, readPolicyFile, type FileSource } from "@/lib/engine/policy-file";
import { errorCode } from "@/lib/instance/startup-error";

export interface NamedFile {
  /** What errors call it. */
  name: string;
  open(): FileSource;
}

/** What Casbin's command-line tools print. */
export interface Verdict {
  allow: boolean;
  explain: readonly string[];
}

const UNREADABLE: Record<string, string> = {
  ENOENT: "There is no such file. Check the path.",
  ENOTDIR: "There is no such file. Check the path.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "Gatehouse may not read this file. Check its permissions.",
};

/** Whatever is wrong with the file becomes an `EngineError` whose message starts with the name and the line. */
export async function inFile<T>(name: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (isEngineError(error)) {
      throw new EngineError(error.code, `${name}${error.line ? `, line ${error.line}` : ""}: ${error.message}`);
    }
    if (!(error instanceof Error && "syscall" in error)) throw error;
    const code = errorCode(error) ?? "";
    throw new EngineError("file.invalid", `${name}: ${UNREADABLE[code] ?? `It cannot be read (${code}).`}`);
  }
}

export async function loadFiles(conf: NamedFile, csv: NamedFile): Promise<{ model: Model; enforcer: Enforcer }> {
  const model = await inFile(conf.name, async () => parseModel(await decodeText(conf.open())));
  const enforcer = new Enforcer(model);
  await inFile(csv.name, () => enforcer.load(readPolicyFile(csv.open(), model)));
  return { model, enforcer };
}

/** Arguments stay text, as in Casbin's tools. The engine reads one as JSON when the matcher asks for an attribute. */
export async function decideFromFiles(conf: NamedFile, csv: NamedFile, request: string[]): Promise<Verdict> {
  const { enforcer } = await loadFiles(conf, csv);
  const { allow, rule = [] } = enforcer.decide(request);
  return { allow, explain: rule };
}
