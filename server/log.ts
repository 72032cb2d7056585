import { pino, stdSerializers, type DestinationStream, type Logger } from "pino";
import type { Config } from "@/lib/config";

/** Logs JSON lines for a collector, or plain ones for a person at a terminal. */
export function createLog(level: Config["logLevel"], out: DestinationStream & { isTTY?: boolean }): Logger {
  const options = {
    level,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
    serializers: { err: describeError },
  };
  return pino(options, out.isTTY ? { write: (line) => out.write(forPeople(line)) } : out);
}

/** Keeps only an error's words and code: a failed query also carries its values, which may be secrets. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { type, message, stack, code } = stdSerializers.err(error);
  return { type, code: code as unknown, message: withoutValues(message, error), stack: withoutValues(stack, error) };
}

/** The text holds the words of the error's causes too, and any of them may be the query. */
function withoutValues(text: string, error: unknown): string {
  if (!(error instanceof Error)) return text;
  const values = "params" in error && Array.isArray(error.params) ? `\nparams: ${error.params.join()}` : "";
  return withoutValues(text.replace(values, ""), error.cause);
}

function forPeople(line: string): string {
  const entry = JSON.parse(line) as { time: string; level: string; msg?: string; err?: { stack?: string } };
  const { time, level, msg = "", err, ...fields } = entry;
  const words = [new Date(time).toTimeString().slice(0, 8), level.padEnd(5), msg.replace(/\p{Cc}/gu, " ")];
  const details = Object.entries(fields).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  return `${[...words, ...details].join(" ")}\n${err ? `${err.stack ?? JSON.stringify(err)}\n` : ""}`;
}
