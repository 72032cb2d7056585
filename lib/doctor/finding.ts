import { errorCode } from "@/lib/instance/startup-error";

export interface Finding {
  /** A problem keeps something from working. A warning is likely to matter in production. */
  level: "ok" | "warning" | "problem";
  /** Unless all is well, it names the cause and the fix. */
  text: string;
}

export const fine = (text: string): Finding => ({ level: "ok", text });
export const warning = (text: string): Finding => ({ level: "warning", text });
export const problem = (text: string): Finding => ({ level: "problem", text });

/** The innermost words, on one line: `fetch` and Drizzle wrap what went wrong in an error that does not say. */
export function reasonFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error.cause instanceof Error) return reasonFor(error.cause);
  return (error.message || (errorCode(error) ?? error.name)).replace(/\p{Cc}+/gu, " ").trim();
}
