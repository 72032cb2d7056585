import type { Context } from "@/lib/context";

const PATIENCE_MS = 2000;

/** The result, or nothing if the work fails or hangs. A monitor must hear of both before it gives up itself. */
export function inTime<T>(work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), PATIENCE_MS);
    void work.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}

export async function databaseAnswers({ pool }: Context): Promise<boolean> {
  return (await inTime(pool.query("select 1"))) !== undefined;
}
