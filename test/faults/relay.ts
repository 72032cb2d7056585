import { once } from "node:events";
import { connect, createServer, type AddressInfo, type NetConnectOpts, type Socket } from "node:net";

interface Link {
  ends: [Socket, Socket];
  /** The first bytes that the client sent. */
  greeting: string;
}

/** A loopback port that passes its connections on to `target`, and can fail as a network does. */
export async function startRelay(target: NetConnectOpts) {
  const links = new Set<Link>();
  let silenced: RegExp | undefined;
  const lossy = new WeakSet<Link>();

  const server = createServer({ noDelay: true }, (near) => {
    const far = connect(target);
    const link: Link = { ends: [near, far], greeting: "" };
    links.add(link);
    near.once("data", (bytes) => (link.greeting = bytes.toString("latin1")));
    for (const [from, to] of [link.ends, [far, near]]) {
      from.on("data", (bytes) => (silenced?.test(link.greeting) ? lossy.add(link) : to.write(bytes)));
      from.on("error", () => {});
      from.on("close", () => {
        links.delete(link);
        to.end();
      });
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  const drop = (link: Link) => link.ends.forEach((end) => end.destroy());

  return {
    port,
    /** Swallows the traffic of connections whose greeting matches, telling neither end. Gives how many are open. */
    silence(greeting: RegExp) {
      silenced = greeting;
      return [...links].filter((link) => greeting.test(link.greeting)).length;
    },
    /** Passes traffic again. A connection that has lost bytes cannot go on, so it is dropped. */
    resume() {
      silenced = undefined;
      for (const link of links) if (lossy.has(link)) drop(link);
    },
    /** Drops every connection and refuses new ones. */
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      links.forEach(drop);
      await closed;
    },
    reopen: () => once(server.listen(port, "127.0.0.1"), "listening"),
  };
}
