import { isRefusal, Refusal } from "./refusal";

interface PostgresError {
  code: string;
  constraint?: string;
}

/** PostgreSQL's own error, which Drizzle wraps. */
function postgresError(error: unknown): PostgresError | undefined {
  if (!(error instanceof Error)) return undefined;
  return "severity" in error && "code" in error ? (error as PostgresError) : postgresError(error.cause);
}

/** Lets a constraint decide, so that concurrent requests cannot both win, and names what it refused. */
export async function onViolation<T>(write: PromiseLike<T>, refusals: Record<string, () => Refusal>): Promise<T> {
  try {
    return await write;
  } catch (error) {
    throw refusals[postgresError(error)?.constraint ?? ""]?.() ?? error;
  }
}

const UNSTORABLE_TEXT = ["22021", "22P05", "22P02"];

// Class 08 is a broken connection; the rest are a server that is stopping, starting or full.
const AWAY_CODE = /^(08|57P0|53300|ECONNRE|EPIPE|ETIMEDOUT|ENOENT)/;
// node-postgres gives these no code. The last is a ROLLBACK on a broken connection, whose error hides the first.
const AWAY_MESSAGE = /^(Connection terminated|timeout exceeded when trying to connect|Client .* is not queryable)/;

function databaseIsAway(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const socket = "syscall" in error && ["connect", "read", "write"].includes(String(error.syscall));
  const coded = (socket || "severity" in error) && "code" in error && AWAY_CODE.test(String(error.code));
  return coded || AWAY_MESSAGE.test(error.message) || databaseIsAway(error.cause);
}

/** The refusal an error stands for, or nothing when it is a fault of ours. */
export function asRefusal(error: unknown): Refusal | undefined {
  if (isRefusal(error)) return error;
  if (UNSTORABLE_TEXT.includes(postgresError(error)?.code ?? "")) {
    return new Refusal("input.invalid", { message: "The text holds a NUL or a broken character. Remove it." });
  }
  return databaseIsAway(error) ? new Refusal("server.unavailable", { retryAfterSeconds: 1 }) : undefined;
}

/** The row of a statement that always returns one. */
export function only<T>(rows: T[]): T {
  const [row] = rows;
  if (row === undefined) throw new Error("The statement returned no row");
  return row;
}
