import { isIP, type LookupFunction } from "node:net";
import { Agent, buildConnector, fetch, type Response as Reply } from "undici";
import { isRefusal, Refusal } from "@/lib/refusal";
import { reachableAddresses } from "./address-check";

export interface OutboundInit extends RequestInit {
  /** For the whole exchange, the reply's body included. */
  timeoutMs?: number;
  /** Of the reply's body, once decompressed. */
  maxBytes?: number;
}

/** The way to any address that an admin has set. It reaches public addresses and GATEHOUSE_OUTBOUND_ALLOW only. */
export interface Outbound {
  /**
   * Like `fetch`, but it resolves once the whole reply is in, and fails with an `outbound.*` refusal.
   * A redirect is never followed: it is refused, or returned when `redirect` is "manual".
   */
  fetch(input: string | URL | Request, init?: OutboundInit): Promise<Response>;
  /** For other protocols: an IP address of `host` that has passed the check. Connect to it, and not to the name. */
  resolve(host: string): Promise<string>;
  close(): Promise<void>;
}

const TIMEOUT_MS = 10_000;
const MAX_BYTES = 1024 * 1024;
const REDIRECTS = [301, 302, 303, 307, 308];

/** The check is part of connecting, so a name cannot pass it with one address and then be reached at another. */
function checkedConnector(allow: readonly string[]): buildConnector.connector {
  const lookup: LookupFunction = (host, { all }, done) => {
    reachableAddresses(host, allow).then(
      (found) => done(null, all ? found : found[0].address, found[0].family),
      (error: Error) => done(error, []),
    );
  };
  const connect = buildConnector({ lookup });
  return (target, done) => {
    if (!isIP(target.hostname)) return connect(target, done);
    // Node does not look up a host that is an address already.
    reachableAddresses(target.hostname, allow)
      .then(() => connect(target, done))
      .catch((error: Error) => done(error, null));
  };
}

function parseAddress(input: string | URL | Request): URL {
  const url = URL.parse(input instanceof Request ? input.url : String(input));
  if (!url || !["http:", "https:"].includes(url.protocol) || url.username || url.password) {
    throw new Refusal("outbound.invalid_address");
  }
  return url;
}

async function readBody(reply: Reply, host: string, maxBytes: number): Promise<Uint8Array<ArrayBuffer> | null> {
  if (!reply.body) return null;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of reply.body as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > maxBytes) {
      throw new Refusal("outbound.too_large", { message: `${host} answered with more than ${maxBytes} bytes.` });
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Messages name only the host, because a path or query can hold a secret. */
function explain(error: unknown, host: string): Refusal {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  if (isRefusal(cause)) return cause;
  const reason = cause instanceof Error && "code" in cause ? ` (${String(cause.code)})` : "";
  return new Refusal("outbound.unreachable", {
    message: `The connection to ${host} failed${reason}. Check the address, and that its server is running.`,
  });
}

export function createOutbound(allow: readonly string[]): Outbound {
  const dispatcher = new Agent({ connect: checkedConnector(allow) });
  return {
    async fetch(input, { timeoutMs = TIMEOUT_MS, maxBytes = MAX_BYTES, ...init } = {}) {
      const url = parseAddress(input);
      const request = new Request(input, init);
      const deadline = AbortSignal.timeout(timeoutMs);
      try {
        const reply = await fetch(url, {
          method: request.method,
          headers: [...request.headers],
          body: request.body && (await request.arrayBuffer()),
          signal: AbortSignal.any([request.signal, deadline]),
          redirect: "manual",
          dispatcher,
        });
        const { status, statusText, headers } = reply;
        const body = await readBody(reply, url.host, maxBytes);
        if (REDIRECTS.includes(status) && request.redirect !== "manual") {
          const message = `${url.host} answered with a redirect (${status}), which is not followed. Use the final address.`;
          throw new Refusal("outbound.redirected", { message });
        }
        return new Response(body, { status, statusText, headers: [...headers] });
      } catch (error) {
        request.signal.throwIfAborted();
        if (!deadline.aborted) throw explain(error, url.host);
        throw new Refusal("outbound.timeout", { message: `${url.host} did not answer within ${timeoutMs / 1000} s.` });
      }
    },
    resolve: async (host) => (await reachableAddresses(host, allow))[0].address,
    close: () => dispatcher.destroy(),
  };
}
