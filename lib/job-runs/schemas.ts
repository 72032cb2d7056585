export const UPLOAD_BYTES_LIMIT = 200 * 1024 * 1024;

export interface Progress {
  done: number;
  /** Left out while it is unknown. */
  total?: number;
  /** What is being done, such as "Reading the file". */
  step?: string;
}

export interface JobResult<Data = unknown> {
  /** One sentence for the person who is waiting. */
  summary: string;
  /** JSON, for a page that shows more than the summary. */
  data?: Data;
  /** A file to download, with the id that `saveFile` gave. */
  file?: { id: string; name: string };
}

export interface JobView<Data = unknown> {
  id: string;
  name: string;
  state: "queued" | "running" | "done" | "failed";
  progress: Progress | null;
  result: JobResult<Data> | null;
  error: { code: string; message: string } | null;
}

export function hasEnded({ state }: Pick<JobView, "state">): boolean {
  return state === "done" || state === "failed";
}
