import { GatehouseError } from "../gatehouse-api.js";

const MOST_REQUESTS = 1000;
/** Gatehouse reads bodies of 1 MiB, and a character takes up to three bytes. */
const MOST_CHARACTERS = 300_000;

interface Check {
  request: string;
  resolve: (allowed: boolean) => void;
  reject: (error: unknown) => void;
}

/** Gathers the requests of one turn of the event loop, each as JSON text, into as few calls of `ask` as will fit. */
export function batched(ask: (requests: string[]) => Promise<boolean[]>): (request: string) => Promise<boolean> {
  let open: { checks: Check[]; characters: number } | undefined;

  async function send(checks: Check[]): Promise<void> {
    try {
      const answers = await ask(checks.map(({ request }) => request));
      checks.forEach(({ resolve }, index) => resolve(answers[index] === true));
    } catch (error) {
      // Gatehouse refuses a whole batch for one bad request, which must not fail other people's checks.
      if (checks.length > 1 && error instanceof GatehouseError && error.code === "input.invalid") {
        const half = checks.length >> 1;
        await Promise.all([send(checks.slice(0, half)), send(checks.slice(half))]);
      } else {
        for (const { reject } of checks) reject(error);
      }
    }
  }

  return (request) =>
    new Promise((resolve, reject) => {
      if (!open || open.checks.length === MOST_REQUESTS || open.characters + request.length > MOST_CHARACTERS) {
        const batch = { checks: [], characters: 0 };
        open = batch;
        setTimeout(() => {
          if (open === batch) open = undefined;
          void send(batch.checks);
        });
      }
      open.checks.push({ request, resolve, reject });
      open.characters += request.length;
    });
}
