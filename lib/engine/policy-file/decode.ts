import { isAscii, isUtf8 } from "node:buffer";
import { EngineError } from "../errors";
import { limits } from "../limits";

/** A whole file, as text or bytes, or a stream of either. */
export type FileSource = string | Uint8Array | AsyncIterable<Uint8Array | string>;

/** Some consecutive lines, and the number of the first. */
export interface Lines {
  first: number;
  lines: string[];
}

const BLOCK_BYTES = 16_384;
const HEAD_BYTES = 64;
const SAVE_AS = "Save it as CSV in UTF-8.";

export function badFile(message: string, line: number): never {
  throw new EngineError("file.invalid", message, line);
}

/** A small file, such as a model.conf, in whichever encoding it was saved. */
export async function decodeText(source: FileSource): Promise<string> {
  const blocks: string[] = [];
  for await (const { lines } of readLines(source)) blocks.push(lines.join("\n"));
  return blocks.join("\n");
}

/** Whether a file has nothing but white space, as a failed copy leaves it. */
export async function isBlank(source: FileSource): Promise<boolean> {
  for await (const { lines } of readLines(source)) if (lines.some((line) => line.trim())) return false;
  return true;
}

/** Decodes a file a block at a time, so its size does not matter. */
export async function* readLines(source: FileSource): AsyncGenerator<Lines> {
  let decoder: Decoder | undefined;
  let unfinished = "";
  let first = 1;

  for await (const bytes of blocksOf(source)) {
    decoder ??= decoderFor(bytes);
    // A CR at the very end waits, as its LF may be in the next block.
    const lines = (unfinished + decoder.block(bytes)).split(/\r\n|\n|\r(?!$)/);
    unfinished = lines.pop() ?? "";
    if (lines.length > 0) yield finish(decoder, lines, first);
    first += lines.length;
    if (unfinished.length > limits.fileLineLength)
      badFile("This line is too long to be a rule. Put one on each.", first);
  }
  if (decoder) yield finish(decoder, [(unfinished + decoder.block()).replace(/\r$/, "")], first);
}

function finish(decoder: Decoder, raw: string[], first: number): Lines {
  const lines = raw.map((line, offset) => decoder.line(line, first + offset).replace(/^\uFEFF/, ""));
  return { first, lines };
}

/** Small blocks, of which the first is long enough to tell the encoding by. */
async function* blocksOf(source: FileSource): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of typeof source === "string" || ArrayBuffer.isView(source) ? [source] : source) {
    let bytes =
      typeof chunk === "string" ? Buffer.from(chunk) : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    if (head) {
      if (head.length > 0) bytes = Buffer.concat([head, bytes]);
      head = bytes.length < HEAD_BYTES ? bytes : undefined;
      if (head) continue;
    }
    for (let start = 0; start < bytes.length; start += BLOCK_BYTES) yield bytes.subarray(start, start + BLOCK_BYTES);
  }
  if (head) yield head;
}

interface Decoder {
  /** Text that is good enough to find line ends in. Called without bytes at the end of the file. */
  block(bytes?: Buffer): string;
  line(raw: string, number: number): string;
}

function decoderFor(head: Buffer): Decoder {
  const start = head.toString("hex", 0, 4);
  if (/^(504b0304|d0cf11e0)/.test(start)) badFile(`This is a spreadsheet workbook or an archive. ${SAVE_AS}`, 1);
  if (/^(fffe0000|0000feff)/.test(start)) badFile(`This file is in UTF-32. ${SAVE_AS}`, 1);
  if (/^(fffe|..00)/.test(start)) return utf16("utf-16le");
  if (/^(feff|00)/.test(start)) return utf16("utf-16be");
  return utf8OrWindows();
}

function utf16(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  return {
    block: (bytes) => decoder.decode(bytes, { stream: bytes !== undefined }),
    line: (text, number) => (/[\0\uFFFD]/.test(text) ? badFile(`This line is not text. ${SAVE_AS}`, number) : text),
  };
}

/** The first line that is not ASCII decides which of the two it is, and every later one must agree. */
function utf8OrWindows(): Decoder {
  const windows = new TextDecoder("windows-1252");
  let decided: { encoding: string; line: number } | undefined;
  return {
    block: (bytes) => bytes?.toString("latin1") ?? "",
    line(raw, line) {
      if (raw.includes("\0")) badFile(`This line is not text. ${SAVE_AS}`, line);
      const bytes = Buffer.from(raw, "latin1");
      if (isAscii(bytes)) return raw;
      const encoding = isUtf8(bytes) ? "UTF-8" : "Windows-1252";
      decided ??= { encoding, line };
      if (encoding !== decided.encoding) {
        badFile(`This line is in ${encoding}, but line ${decided.line} is in ${decided.encoding}. ${SAVE_AS}`, line);
      }
      if (encoding === "UTF-8") return bytes.toString();
      // Without `stream`, some versions of Node read this as Latin-1 and lose the euro sign and curly quotes.
      const text = windows.decode(bytes, { stream: true });
      return /[\x80-\x9f]/.test(text) ? badFile(`This line is neither UTF-8 nor Windows-1252. ${SAVE_AS}`, line) : text;
    },
  };
}
