"use client";

import { unstable_rethrow } from "next/navigation";
import type { FormFailure, FormSuccess } from "@/lib/forms/schemas";
import { useJobParam } from "./use-job";

/** A server action that starts a job, and gives its id. */
export type StartAction = (form: FormData) => Promise<FormSuccess<string> | FormFailure>;

interface JobStart {
  id: string | null;
  /** Resolves to the reason, if the job did not start. */
  start(fields: Record<string, string>): Promise<string | undefined>;
  /** Stops showing the job, which goes on. */
  forget(): void;
}

/** Starts a job, and keeps its id in the address under `param`. */
export function useJobStart(param: string, action: StartAction): JobStart {
  const [id, setId] = useJobParam(param);

  async function start(fields: Record<string, string>): Promise<string | undefined> {
    const form = new FormData();
    for (const [name, value] of Object.entries(fields)) form.set(name, value);
    try {
      const reply = await action(form);
      if (reply.status === "error") return reply.message;
      setId(reply.value);
    } catch (error) {
      unstable_rethrow(error);
      return "The server did not answer. Check the connection, and try again.";
    }
  }
  return { id, start, forget: () => setId(null) };
}
