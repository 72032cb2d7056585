import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { z } from "zod";
import { StartupError } from "../startup-error";

// A backup is gzipped text: a line of JSON for the header, then for each of its tables the rows as COPY writes them
// and END_OF_ROWS, then the job queue in the same way. Gzip's checksum shows a file that is cut short or damaged.

export const FORMAT = 1;
export const END_OF_ROWS = "\\.\n";

const signature = z.object({ gatehouseBackup: z.number() });

const header = signature.extend({
  takenAt: z.iso.datetime(),
  /** The migrations that the tables had been through, as the journal names them. */
  migrations: z.array(z.number()).min(1),
  /** Opens with the instance's secret alone. */
  sealedProof: z.string().nullable(),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});

export type Header = z.infer<typeof header>;

const MAX_HEADER_BYTES = 1 << 20;

/** Reads a backup from first byte to last, holding little of it at a time. */
export class BackupReader {
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private pending: Buffer = Buffer.alloc(0);

  constructor(
    readonly name: string,
    source: Readable,
  ) {
    // A failure of either stream comes out of the iterator.
    this.chunks = pipeline(source, createGunzip(), () => {})[Symbol.asyncIterator]();
  }

  async header(): Promise<Header> {
    while (!this.pending.includes("\n")) {
      if (this.pending.length > MAX_HEADER_BYTES || !(await this.fill())) throw this.notABackup();
    }
    const end = this.pending.indexOf("\n");
    const json = parseJson(this.pending.toString("utf8", 0, end));
    this.pending = this.pending.subarray(end + 1);

    const format = signature.safeParse(json).data?.gatehouseBackup;
    if (format === undefined) throw this.notABackup();
    if (format !== FORMAT) throw this.tooNew();
    const parsed = header.safeParse(json);
    if (!parsed.success) throw this.damaged("its header is incomplete");
    return parsed.data;
  }

  /** The next table's rows, in pieces that may end anywhere. */
  async *rows(): AsyncGenerator<Buffer> {
    // Only a whole line ends the rows. The line break lent here lets that be the first one.
    const marker = `\n${END_OF_ROWS}`;
    this.pending = Buffer.concat([Buffer.from("\n"), this.pending]);
    let start = 1;
    while (!this.pending.includes(marker)) {
      const certain = this.pending.length - marker.length;
      if (certain > start) {
        yield this.pending.subarray(start, certain);
        this.pending = this.pending.subarray(certain);
        start = 0;
      }
      if (!(await this.fill())) throw this.damaged("it ends within a table");
    }
    const end = this.pending.indexOf(marker);
    yield this.pending.subarray(start, end + 1);
    this.pending = this.pending.subarray(end + marker.length);
  }

  /** Nothing read is certain until this has passed, because the checksum comes last. */
  async end(): Promise<void> {
    if (this.pending.length > 0 || (await this.fill())) throw this.damaged("it goes on after its last table");
  }

  tooNew(): StartupError {
    return new StartupError(
      `${this.name} was made by a newer or different version of Gatehouse; restore it with that.`,
    );
  }

  private async fill(): Promise<boolean> {
    const { value } = await this.chunks.next().catch((cause: Error) => {
      if ("syscall" in cause) throw new StartupError(`${this.name} cannot be read (${cause.message}).`, { cause });
      throw cause.message === "incorrect header check" ? this.notABackup() : this.damaged(cause.message);
    });
    if (value) this.pending = Buffer.concat([this.pending, value]);
    return value !== undefined;
  }

  private notABackup(): StartupError {
    return new StartupError(
      `${this.name} is not a backup; name a file as \`gatehouse backup\` wrote it, still compressed. For an export, use \`gatehouse import\`.`,
    );
  }

  private damaged(reason: string): StartupError {
    return new StartupError(`${this.name} is damaged or cut short (${reason}); restore another copy.`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
