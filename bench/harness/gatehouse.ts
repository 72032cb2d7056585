import { randomUUID } from "node:crypto";
import { chmod, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { findRunningEmbedded } from "@/db/embedded";
import { startServer, type LocalServer } from "./process";

export interface Gatehouse extends LocalServer {
  /** Posts as the owner and gives the reply's `data`. A string goes as it is, anything else as JSON. */
  post(route: string, body: unknown): Promise<unknown>;
  /** The HTML of a page, as the owner sees it. */
  page(route: string): Promise<string>;
  databaseUrl(): Promise<string>;
  /** Stops the server and its database, and leaves the data folder. */
  halt(): Promise<void>;
  dataDir: string;
}

/** Runs the production build's `gatehouse start`, on an embedded PostgreSQL of its own that `stop` removes. */
export async function startGatehouse(env: Record<string, string> = {}): Promise<Gatehouse> {
  const folder = await mkdtemp(path.join(tmpdir(), "gatehouse-bench-"));
  // Under root, the database runs as another user, who has to get in.
  await chmod(folder, 0o711);
  const password = randomUUID();
  let server: LocalServer | undefined;
  async function stop(): Promise<void> {
    await server?.stop();
    await rm(folder, { recursive: true, force: true });
  }

  async function databaseUrl(): Promise<string> {
    const url = await findRunningEmbedded(folder);
    if (!url) throw new Error("The embedded database is not running.");
    return url;
  }

  try {
    server = await startServer(["dist/gatehouse.js", "start"], {
      GATEHOUSE_DATA_DIR: folder,
      GATEHOUSE_ADMIN_EMAIL: "owner@example.com",
      GATEHOUSE_ADMIN_PASSWORD: password,
      ...env,
    });
    const { port, pid, stop: halt } = server;
    // Once Next has rendered a page it tracks every promise in the process, as it would on a real server.
    await (await fetch(`http://127.0.0.1:${port}/`)).text();
    const login = { type: "login", organization: "built-in", application: "app-built-in", username: "admin", password };
    const { cookie } = await post(port, "/api/login", login, "");
    return {
      port,
      pid,
      stop,
      halt,
      databaseUrl,
      dataDir: folder,
      page: async (route) => (await fetch(`http://127.0.0.1:${port}${route}`, { headers: { cookie } })).text(),
      post: async (route, body) => (await post(port, route, body, cookie)).data,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** A further node on the same database. Stop it first. */
export async function addNode(first: Gatehouse): Promise<LocalServer> {
  const node = await startServer(["dist/gatehouse.js", "start"], {
    DATABASE_URL: await first.databaseUrl(),
    GATEHOUSE_SECRET: (await readFile(path.join(first.dataDir, "secret"), "utf8")).trim(),
    GATEHOUSE_URL: `http://localhost:${first.port}`,
  });
  await (await fetch(`http://127.0.0.1:${node.port}/`)).text();
  return node;
}

async function post(port: number, route: string, body: unknown, cookie: string) {
  const isText = typeof body === "string";
  const response = await fetch(`http://127.0.0.1:${port}${route}`, {
    method: "POST",
    headers: { cookie, "content-type": isText ? "text/plain" : "application/json" },
    body: isText ? body : JSON.stringify(body),
  });
  const { status, msg, data } = (await response.json()) as { status: string; msg: string; data: unknown };
  if (status !== "ok") throw new Error(`${route} was refused: ${msg}`);
  return { data, cookie: response.headers.getSetCookie()[0]?.split(";")[0] ?? "" };
}

/** Adds an application to an organization, and gives the `Authorization` header that it calls with. */
export async function addApplication(gatehouse: Gatehouse, organization: string, settings: object): Promise<string> {
  const [clientId, clientSecret] = [randomUUID(), randomUUID()];
  const application = { owner: "admin", name: "bench", organization, clientId, clientSecret, ...settings };
  await gatehouse.post("/api/add-application", application);
  return `Basic ${btoa(`${clientId}:${clientSecret}`)}`;
}
