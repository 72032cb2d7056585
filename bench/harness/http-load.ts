import autocannon from "autocannon";
import type { LocalServer } from "./process";

export interface Call {
  /** POST unless given. */
  method?: "GET";
  path: string;
  headers: Record<string, string>;
  body?: string;
  /** Whether the reply is the right one. It runs for every reply, so keep it cheap. */
  accepts(reply: string): boolean;
}

export interface Load {
  seconds: number;
  connections: number;
}

/** Makes the calls over and over, each connection its own share, and gives the replies a second. */
export async function repliesPerSecond({ port }: LocalServer, calls: Call[], load: Load): Promise<number> {
  let replies = 0;
  let firstAt = 0;
  let lastAt = 0;
  let wrong: string | undefined;
  const requests = calls.map(({ accepts, ...call }): autocannon.Request => ({
    method: "POST",
    ...call,
    onResponse(status, reply) {
      lastAt = performance.now();
      if (replies++ === 0) firstAt = lastAt;
      if (status !== 200 || !accepts(reply))
        wrong ??= `${call.path} answered ${call.body ?? "a GET"} with ${status} ${reply}`;
    },
  }));

  let opened = 0;
  const { errors } = await autocannon({
    url: `http://127.0.0.1:${port}`,
    duration: load.seconds,
    sampleInt: 100,
    connections: Math.min(load.connections, calls.length),
    setupClient(client) {
      const own = opened++;
      client.setRequests(requests.filter((_, n) => n % load.connections === own));
    },
  });
  if (wrong) throw new Error(wrong);
  if (errors > 0 || replies < 2) throw new Error(`${errors} requests failed, and ${replies} were answered.`);
  // From the first reply, because the time before it goes on preparing requests.
  return ((replies - 1) * 1000) / (lastAt - firstAt);
}
