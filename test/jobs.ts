import { onTestFinished, vi } from "vitest";
import { mailLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { testInstance } from "./instance";
import { startMailbox } from "./smtp";

export async function queuedJobs({ pool }) {
  return (await pool.query("select * from graphile_worker._private_jobs order by id")).rows;
}

/** Waits until `condition` holds. */
export function eventually(condition: () => unknown) {
  return vi.waitUntil(condition, { timeout: 20_000, interval: 20 });
}

/** Waits until the queue, or one lane of it, is empty, after which "nothing was sent" can be asserted. */
export async function drained({ pool }, lane?) {
  const waiting = "select from graphile_worker.jobs where $1::text[] is null or task_identifier = any($1)";
  await eventually(async () => (await pool.query(waiting, [lane?.tasks.map(({ name }) => name)])).rowCount === 0);
}

/** An instance whose mail reaches a real SMTP server. */
export async function mailingInstance(env = {}) {
  const mailbox = await startMailbox();
  onTestFinished(mailbox.close);
  const instance = await testInstance({ SMTP_URL: mailbox.url, ...env });
  await instance.run(worker(mailLane));
  return {
    ...instance,
    mailbox,
    /** The token in the next mail to this address. */
    nextToken: async (address: string) => new URL((await mailbox.next(address)).links[0]).searchParams.get("token"),
  };
}
