export type EngineErrorCode = "model.invalid" | "rule.invalid" | "request.invalid" | "file.invalid";

/** Bad input to the engine. The message names the cause and the fix; `line` counts from 1 and is not repeated in it. */
export class EngineError extends Error {
  override readonly name = "EngineError";

  constructor(
    readonly code: EngineErrorCode,
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** Works across bundles, where `instanceof` does not. */
export function isEngineError(error: unknown): error is EngineError {
  return error instanceof Error && error.name === "EngineError";
}

/** Says whose fault an error was: one bad pattern can come from a model, a rule or a request. */
export function blame(error: unknown, code: EngineErrorCode, { prefix = "", line }: Place = {}): unknown {
  return isEngineError(error) ? new EngineError(code, prefix + error.message, line ?? error.line) : error;
}

interface Place {
  prefix?: string;
  line?: number | undefined;
}

/** Someone's text, short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
