import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";

/** A proxy that gives each request to the node that did not have the last one, and names it in `x-node`. */
export async function startBalancer(port: number, nodePorts: string[]) {
  let turn = 0;
  const proxy = createServer((request, response) => {
    // What a browser fetches in passing must not hand two steps of a flow to one node.
    const inPassing = /^\/(_next\/|icon|favicon)/.test(request.url) || "next-router-prefetch" in request.headers;
    const node = nodePorts[(inPassing ? turn : ++turn) % nodePorts.length];
    const { method, url: path, headers } = request;
    const upstream = httpRequest({ host: "127.0.0.1", port: node, method, path, headers, agent: false }, (reply) => {
      reply.pipe(response.writeHead(reply.statusCode, { ...reply.headers, "x-node": node }));
    });
    request.pipe(upstream).on("error", () => response.destroy());
    response.on("close", () => upstream.destroy());
  });
  await once(proxy.listen(port, "127.0.0.1"), "listening");
  return { close: () => proxy.close().closeAllConnections() };
}
