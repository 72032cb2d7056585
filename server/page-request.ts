import type { IncomingMessage } from "node:http";
import { BODY_LIMIT } from "./api/bodies";

/** Overwrites the headers that pages believe, so that no caller can supply them. */
export function stampHeaders({ headers, url = "/" }: IncomingMessage, client: string, publicUrl: URL): void {
  headers["x-gatehouse-client"] = client;
  // `_rsc` is Next's own cache buster, and no part of the address a person wanted.
  headers["x-gatehouse-path"] = url.replace(
    /([?&])_rsc(?:=[^&]*)?(&|$)/,
    (_, before: string, after: string) => after && before,
  );
  headers["x-forwarded-for"] = client;
  headers["x-forwarded-proto"] = publicUrl.protocol.slice(0, -1);
  // Next runs an action only if its Origin names this host. That is the public one, whatever a proxy made of Host,
  // or else the one that the browser addressed directly.
  const direct = headers.origin !== undefined && headers.origin === `http://${headers.host}`;
  headers["x-forwarded-host"] = direct ? headers.host : publicUrl.host;
}

/** Whether the body is within the limit. One of undeclared length is read to find out, then put back for Next. */
export async function bodyFits(request: IncomingMessage): Promise<boolean> {
  if (!request.headers["transfer-encoding"]) return Number(request.headers["content-length"] ?? 0) <= BODY_LIMIT;

  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve) => {
    const finish = (fits: boolean): void => {
      request.off("readable", take);
      resolve(fits);
    };
    const take = (): void => {
      while (request.readableLength > 0) {
        const chunk = request.read() as Buffer;
        chunks.push(chunk);
        size += chunk.length;
      }
      if (size > BODY_LIMIT) return finish(false);
      if (!request.complete) return;
      // In the same tick as the last read, or the stream would announce its end.
      request.unshift(Buffer.concat(chunks));
      finish(true);
    };
    request.on("readable", take).once("close", () => finish(request.complete));
  });
}
