import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { json } from "node:stream/consumers";
import pg from "pg";
import { startEmbedded } from "../../db/embedded";
import { freePort, spawnGatehouse, type Env } from "../../e2e/support/process";
import { startMailbox } from "../smtp";
import { makeTempFolder } from "../temp-folder";
import { startRelay } from "./relay";

export const ownerPassword = "lantern-orchard-47-quay";

export type Rig = Awaited<ReturnType<typeof assemble>>;
export type Node = Awaited<ReturnType<typeof startNode>>;

type Undo = (() => Promise<unknown>)[];

/** Runs `use` on two nodes with a PostgreSQL, a mail server and a webhook receiver of their own, all on loopback. */
export async function withRig<T>(use: (rig: Rig) => Promise<T>): Promise<T> {
  const undo: Undo = [];
  try {
    return await use(await assemble(undo));
  } finally {
    for (const step of undo.reverse()) await step();
  }
}

async function assemble(undo: Undo) {
  const folder = await makeTempFolder();
  undo.push(folder.remove);
  const database = await startDatabase(folder.path, undo);
  const mailbox = await startMailbox();
  undo.push(mailbox.close);
  const mailPort = await startRelay({ host: "127.0.0.1", port: Number(new URL(mailbox.url).port) });
  undo.push(mailPort.close);
  const receiver = await startReceiver(undo);

  const env = {
    GATEHOUSE_URL: "http://localhost",
    GATEHOUSE_SECRET: "a secret that only these tests use",
    GATEHOUSE_DATA_DIR: folder.path,
    GATEHOUSE_ADMIN_EMAIL: "owner@example.com",
    GATEHOUSE_ADMIN_PASSWORD: ownerPassword,
    GATEHOUSE_TRUST_PROXY: "loopback",
    SMTP_URL: `smtp://127.0.0.1:${mailPort.port}`,
  };
  const nodes = [await startNode("A", database.url, env, undo), await startNode("B", database.url, env, undo)];
  await Promise.all(nodes.map((node) => node.start()));
  return { nodes, database, mailbox, mailPort, receiver };
}

async function startDatabase(folder: string, undo: Undo) {
  let server = await startEmbedded(folder);
  undo.push(() => server.stop());
  return {
    url: server.url,
    stop: () => server.stop(),
    /** PostgreSQL's "immediate" shutdown: no checkpoint, so the next start has to recover from its log. */
    async crash() {
      process.kill(parseInt(await readFile(path.join(folder, "postgres/postmaster.pid"), "utf8")), "SIGQUIT");
      await server.exited;
    },
    start: async () => void (server = await startEmbedded(folder)),
    /** The first column of each row. */
    async column(query: string): Promise<string[]> {
      const client = new pg.Client(server.url);
      await client.connect();
      const { rows } = await client.query({ text: query, rowMode: "array" }).finally(() => client.end());
      return rows.map(([value]) => value);
    },
  };
}

async function startReceiver(undo: Undo) {
  /** The names of the users that a delivery has told of. */
  const heard = new Set<string>();
  const server = createServer((request, response) => {
    json(request).then(
      (body: { user: { username: string } }) => {
        heard.add(body.user.username);
        response.end();
      },
      // The sender was killed.
      () => response.destroy(),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  undo.push(async () => server.close().closeAllConnections());
  return { heard, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** A node that reaches the database through a relay of its own. */
async function startNode(name: string, databaseUrl: string, env: Env, undo: Undo) {
  const url = new URL(databaseUrl);
  const link = await startRelay({ path: path.join(url.searchParams.get("host"), `.s.PGSQL.${url.port}`) });
  undo.push(link.close);
  url.searchParams.delete("host");
  url.host = `127.0.0.1:${link.port}`;
  const port = await freePort();

  let running: ReturnType<typeof spawnGatehouse> | undefined;
  const kill = async () => void (await running?.stop("SIGKILL"));
  // A run that is interrupted must leave no node behind. The database watches for that itself.
  process.once("exit", kill);
  undo.push(kill, async () => process.off("exit", kill));
  return {
    name,
    link,
    url: `http://127.0.0.1:${port}`,
    kill,
    output: () => running.output(),
    get pid() {
      return running.pid;
    },
    async start() {
      running = spawnGatehouse({ env: { ...env, HOST: "127.0.0.1", PORT: String(port), DATABASE_URL: url.href } });
      await running.waitForOutput(/Gatehouse is ready/);
    },
  };
}
