import { refusalCodes, type RefusalCode, type RefusalEntry } from "./refusal-codes";

// The server and Next each bundle their own copy of the class, so instanceof cannot recognize it.
const brand = Symbol.for("gatehouse.refusal");

export interface RefusalDetails {
  message?: string;
  /** The input field at fault. */
  field?: string;
  retryAfterSeconds?: number;
}

/** An expected "no", safe to show to whoever asked. */
export class Refusal extends Error {
  readonly [brand] = true;
  readonly status: number;
  readonly field: string | undefined;
  readonly retryAfterSeconds: number | undefined;

  constructor(
    readonly code: RefusalCode,
    details: RefusalDetails = {},
  ) {
    const entry: RefusalEntry = refusalCodes[code];
    super(details.message ?? entry.message);
    this.name = "Refusal";
    this.status = entry.status ?? 200;
    this.field = details.field;
    this.retryAfterSeconds = details.retryAfterSeconds;
  }
}

export function isRefusal(error: unknown, code?: RefusalCode): error is Refusal {
  return error instanceof Error && brand in error && (code === undefined || (error as Refusal).code === code);
}

/** Reads a missing object as null. Every other refusal stands. */
export async function orNull<T>(read: Promise<T>): Promise<T | null> {
  try {
    return await read;
  } catch (error) {
    if (isRefusal(error) && error.code.endsWith(".not_found")) return null;
    throw error;
  }
}
