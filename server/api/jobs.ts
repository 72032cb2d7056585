import { Readable } from "node:stream";
import { setTimeout as pause } from "node:timers/promises";
import { z } from "zod";
import { getJob, getJobFile } from "@/lib/job-runs/read-job";
import { hasEnded, type JobView } from "@/lib/job-runs/schemas";
import { uploadFile } from "@/lib/job-runs/upload-file";
import { ok } from "./envelope";
import { asDownload, uploaded, uploadRoutes } from "./files";
import type { Routes } from "./types";

const LOOK_EVERY_MS = 250;
/** A stream ends after about 25 s, before a proxy would cut it. The client comes back, and is authorized afresh. */
const LOOKS_PER_STREAM = 100;

/** Each event is the whole state, so a client that reconnects, to any node, has missed nothing. */
async function* jobEvents(first: JobView, read: () => Promise<JobView>, open: () => boolean): AsyncGenerator<string> {
  yield "retry: 500\n\n";
  let sent = "";
  let job: JobView | undefined = first;
  for (let looks = 0; job && looks < LOOKS_PER_STREAM; looks++) {
    const data = JSON.stringify(job);
    if (data !== sent) yield `data: ${(sent = data)}\n\n`;
    if (hasEnded(job)) return;
    await pause(LOOK_EVERY_MS);
    // Whatever went wrong, the client's next request is told in the usual way.
    job = open() ? await read().catch(() => undefined) : undefined;
  }
}

export const jobRoutes: Routes = (api, ctx) => {
  const schema = { querystring: z.object({ id: z.uuid("This is not the id of a job.") }) };

  api.get("/api/get-job", { schema }, async ({ actor, query }) => ok(await getJob(ctx, actor, query.id)));

  api.get("/api/watch-job", { schema }, async ({ actor, query }, reply) => {
    const wasListening = api.server.listening;
    // A stopping server waits for its requests, so a stream ends as soon as the server stops listening.
    const open = (): boolean => !reply.raw.destroyed && api.server.listening === wasListening;
    const read = (): Promise<JobView> => getJob(ctx, actor, query.id);
    const events = Readable.from(jobEvents(await read(), read, open));
    // Both headers keep a proxy from holding events back.
    reply.header("cache-control", "no-store, no-transform").header("x-accel-buffering", "no");
    return reply.type("text/event-stream").send(events);
  });

  api.get("/api/download-job-file", { schema }, async ({ actor, query }, reply) => {
    const file = await getJobFile(ctx, actor, query.id);
    const content = Readable.from(file.read(), { objectMode: false });
    return asDownload(reply, file.name).header("content-length", file.size).send(content);
  });

  uploadRoutes(api, (scope) => {
    const querystring = z.object({
      job: z.string(),
      owner: z
        .string()
        .regex(/^[^\0]*$/)
        .optional(),
    });
    scope.post("/api/upload-job-file", { schema: { querystring } }, async (request, reply) =>
      ok(await uploadFile(ctx, request.actor, request.query, uploaded(request, reply))),
    );
  });
};
