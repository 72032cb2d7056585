import { AsyncLocalStorage } from "node:async_hooks";
import { format, stripVTControlCharacters } from "node:util";
import type { Logger } from "pino";

/** Holds the request's id while Next answers it. */
export const pageRequestId = new AsyncLocalStorage<string>();

/**
 * Next reports a failed page with `console.error`: over many lines, with a failed query's values, and with no request
 * id. This sends such reports through the log until the function it returns is called.
 */
export function captureConsole(log: Logger): () => void {
  const { error, warn } = console;
  for (const level of ["error", "warn"] as const) {
    console[level] = (...args: unknown[]) => {
      const reqId = pageRequestId.getStore();
      const err = args.find((arg) => arg instanceof Error);
      if (!err) return log[level]({ reqId }, stripVTControlCharacters(format(...args)).trim());
      // The error page shows the digest as its reference.
      const reference = "digest" in err ? err.digest : undefined;
      log[level]({ err, reqId, reference }, reqId ? "A page failed" : "A library reported an error");
    };
  }
  return () => void Object.assign(console, { error, warn });
}
