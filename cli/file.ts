import { createReadStream } from "node:fs";
import type { NamedFile } from "@/lib/casbin-command/read-files";

export function file(name: string): NamedFile {
  return { name, open: () => createReadStream(name) };
}
