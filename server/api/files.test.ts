import { Readable } from "node:stream";
import { expect, test, vi } from "vitest";
import { UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";
import { uploaded } from "./files";

test("an upload of undeclared length is cut off at 200 MB", async () => {
  const raw = Readable.from(Array(300).fill(Buffer.alloc(1024 * 1024)));
  const header = vi.fn();
  let taken = 0;
  async function read() {
    for await (const chunk of uploaded({ raw, headers: {} }, { header })) taken += chunk.length;
  }
  await expect(read()).rejects.toMatchObject({ code: "rule.file_too_large", status: 413 });
  expect(taken).toBe(UPLOAD_BYTES_LIMIT);
  expect(header).toHaveBeenCalledWith("connection", "close");
});
