import { isUtf8 } from "node:buffer";
import type { FileSource } from "@/lib/engine/policy-file";
import { Refusal } from "@/lib/refusal";

export const MAX_FILE_BYTES = 200 * 1024 * 1024;

/** An object of the file, without its nulls. */
export type Row = Record<string, unknown>;

export const isRow = (value: unknown): value is Row =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Names come from the file, and its control characters must reach neither a terminal nor the database. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "?");

export const badFile = (message: string): Refusal => new Refusal("import.invalid", { message: printable(message) });

async function bytesOf(source: FileSource): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of typeof source === "string" || ArrayBuffer.isView(source) ? [source] : source) {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    if ((size += bytes.length) > MAX_FILE_BYTES) throw new Refusal("import.too_large");
    chunks.push(bytes);
  }
  return Buffer.concat(chunks);
}

/** JSON may be one line of any length, so the engine's reader of lines does not serve. */
function decode(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (/^(504b0304|1f8b)/.test(start)) throw badFile("This is an archive. Unpack it, and import the JSON file inside.");
  if (/^(fffe0000|0000feff)/.test(start)) throw badFile("This file is in UTF-32. Save it in UTF-8.");
  const wide = /^(fffe|..00)/.test(start) ? "utf-16le" : /^(feff|00)/.test(start) ? "utf-16be" : undefined;
  if (!wide && isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
  return new TextDecoder(wide ?? "windows-1252").decode(bytes, { stream: true });
}

/** The parser's own message quotes the file, which holds secrets. Only the place is passed on. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const place = position ? ` at line ${text.slice(0, Number(position)).split("\n").length}` : "";
    throw badFile(`The file is not valid JSON${place}. Look for a stray comma or quote, or an end that was cut off.`);
  }
}

/** The file's sections, by the names that it gives them. */
export async function readSections(source: FileSource): Promise<Row> {
  const text = decode(await bytesOf(source));
  if (!text.trim()) throw badFile("The file is empty.");
  const data = parse(text);
  if (!isRow(data)) throw badFile('The file must hold one JSON object, with sections such as "users".');
  return data;
}
