/** Where Gatehouse is, and an application there with `decide` access. */
export interface Connection {
  url: string;
  clientId: string;
  clientSecret: string;
  /** How long one call may take. */
  timeoutMs?: number;
}

/** Gatehouse gave no usable answer. */
export class GatehouseError extends Error {
  override readonly name = "GatehouseError";
  /** The reply's HTTP status, if there was a reply. */
  readonly status: number | undefined;
  /** Gatehouse's reason, such as `rule_set.not_found`. As in Casdoor, some refusals have status 200. */
  readonly code: string | undefined;

  constructor(message: string, { status, code, cause }: { status?: number; code?: string; cause?: unknown } = {}) {
    super(message, { cause });
    this.status = status;
    this.code = code;
  }
}

/** Resolves to the reply's `data`. With a body, which is JSON text, it is a POST. */
export type Call = (route: string, query: Record<string, string>, body?: string) => Promise<unknown>;

export function connect(connection: Connection, defaultTimeoutMs: number): Call {
  for (const key of ["url", "clientId", "clientSecret"] as const) {
    if (!connection[key]) throw new TypeError(`The enforcer needs \`${key}\`.`);
  }
  const { url, clientId, clientSecret } = connection;
  if (!/^https?:\/\/[^/@]+(\/|$)/.test(url) || !URL.canParse(url)) {
    throw new TypeError("Write the enforcer's `url` like https://id.example.com, without credentials.");
  }
  const timeoutMs = milliseconds("timeoutMs", connection.timeoutMs ?? defaultTimeoutMs);
  const credential = btoa(String.fromCharCode(...new TextEncoder().encode(`${clientId}:${clientSecret}`)));
  const base = url.replace(/\/$/, "");

  return async (route, query, body) => {
    const { status, text } = await exchange(`${base}/api/${route}?${new URLSearchParams(query).toString()}`, {
      method: body === undefined ? "GET" : "POST",
      headers: { authorization: `Basic ${credential}`, "content-type": "application/json" },
      body,
      cache: "no-store",
      redirect: "manual",
      signal: AbortSignal.timeout(timeoutMs),
    }).catch((cause: unknown) => {
      throw new GatehouseError(`Gatehouse at ${base} could not be reached in ${timeoutMs} ms.`, { cause });
    });
    const reply = envelope(text);
    if (status === 200 && reply.status === "ok") return reply.data;
    const reason = typeof reply.msg === "string" ? reply.msg : "The reply is not Gatehouse's. Check `url`.";
    const code = typeof reply.code === "string" ? reply.code : undefined;
    throw new GatehouseError(`/api/${route} failed with ${code ?? `status ${status}`}. ${reason}`, { status, code });
  };
}

export function malformed(route: string): GatehouseError {
  return new GatehouseError(`/api/${route} answered in an unknown shape.`);
}

/** `Number(process.env.UNSET)` is NaN, with which every comparison of times is false. */
export function milliseconds(name: string, value: number): number {
  if (Number.isInteger(value) && value >= 0 && value < 2 ** 31) return value;
  throw new TypeError(`\`${name}\` must be a whole number of milliseconds.`);
}

async function exchange(url: string, init: RequestInit): Promise<{ status: number; text: string }> {
  const response = await fetch(url, init);
  return { status: response.status, text: await response.text() };
}

function envelope(text: string): { status?: unknown; code?: unknown; msg?: unknown; data?: unknown } {
  try {
    return (JSON.parse(text) as object | null) ?? {};
  } catch {
    return {};
  }
}
