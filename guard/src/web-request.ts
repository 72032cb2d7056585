import type { IncomingHttpHeaders } from "node:http";

export interface NodeRequest {
  method: string;
  protocol: string;
  /** With the prefix of any router that the route is mounted under. */
  originalUrl: string;
  headers: IncomingHttpHeaders;
}

/** A framework's request as a web Request. It has no body, which stays for the route to read. */
export function webRequest({ method, protocol, originalUrl, headers }: NodeRequest): Request {
  const copied = new Headers();
  for (const [name, values = []] of Object.entries(headers)) {
    // HTTP/2's pseudo-headers are not valid names.
    if (!name.startsWith(":")) for (const value of [values].flat()) copied.append(name, value);
  }
  // Only the origin is kept, so that a Host header cannot add to the path.
  const claimed = `${protocol === "https" ? "https" : "http"}://${String(headers.host ?? headers[":authority"] ?? "")}`;
  const origin = URL.canParse(claimed) ? new URL(claimed).origin : "http://localhost";
  return new Request(origin + (originalUrl.startsWith("/") ? originalUrl : "/"), { method, headers: copied });
}
