import pg from "pg";
import type { Logger } from "pino";

export interface Listener {
  onMessage(payload: string): void;
  /** Listening has begun, or begun again. Whatever was sent before is lost, so this is the time to catch up. */
  onListening?(): void;
}

/** PostgreSQL's NOTIFY, over one connection that the whole node shares. It opens when someone first listens. */
export interface Notifications {
  /** Returns the function that stops listening. */
  listen(channel: string, listener: Listener): () => void;
  close(): Promise<void>;
}

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 5000;

export function createNotifications(databaseUrl: string, log: Logger): Notifications {
  const subscriptions = new Set<{ channel: string; listener: Listener }>();
  let client: pg.Client | undefined;
  let connected = false;
  let closed = false;
  let retry: NodeJS.Timeout | undefined;
  let retryMs = FIRST_RETRY_MS;

  function lose(lost: pg.Client, err: unknown): void {
    if (closed || client !== lost) return;
    log.warn({ err }, "The connection for notifications broke; trying again");
    client = undefined;
    connected = false;
    lost.end().catch(() => undefined);
    retry = setTimeout(connect, retryMs).unref();
    retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS);
  }

  async function subscribe(on: pg.Client, channel: string, listener: Listener): Promise<void> {
    await on.query(`listen ${pg.escapeIdentifier(channel)}`);
    listener.onListening?.();
  }

  function connect(): void {
    const opened = new pg.Client({
      connectionString: databaseUrl,
      application_name: "gatehouse-notifications",
      connectionTimeoutMillis: 10_000,
      // The connection is silent for long spells, in which a firewall could drop it unnoticed.
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
    });
    client = opened;
    retry = undefined;
    opened.on("error", (err) => lose(opened, err));
    opened.on("notification", (message) => {
      for (const { channel, listener } of subscriptions) {
        if (channel === message.channel) listener.onMessage(message.payload ?? "");
      }
    });
    opened
      .connect()
      .then(async () => {
        // A Set's iterator also reaches those who subscribe meanwhile.
        for (const { channel, listener } of subscriptions) await subscribe(opened, channel, listener);
        connected = true;
        retryMs = FIRST_RETRY_MS;
      })
      .catch((err: unknown) => lose(opened, err));
  }

  return {
    listen(channel, listener) {
      const subscription = { channel, listener };
      subscriptions.add(subscription);
      const open = client;
      if (open && connected) subscribe(open, channel, listener).catch((err: unknown) => lose(open, err));
      else if (!open && !retry && !closed) connect();
      return () => void subscriptions.delete(subscription);
    },
    async close() {
      closed = true;
      clearTimeout(retry);
      await client?.end();
    },
  };
}
