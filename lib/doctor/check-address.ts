import { z } from "zod";
import type { Config } from "@/lib/config";
import { StartupError } from "@/lib/instance/startup-error";
import { fine, problem, reasonFor, type Finding } from "./finding";

const DISCOVERY_PATH = "/.well-known/openid-configuration";
const discovery = z.object({ issuer: z.url() });

/** The operator chose these addresses, so they may be private ones and do not go through `ctx.outbound`. */
async function get(origin: string, path: string, fix: string): Promise<Response> {
  return fetch(origin + path, { redirect: "manual", signal: AbortSignal.timeout(10_000) }).catch((cause: unknown) => {
    throw new StartupError(`${origin} cannot be reached from here (${reasonFor(cause)}); ${fix}.`, { cause });
  });
}

async function issuerIn(reply: Response): Promise<string | undefined> {
  return discovery.safeParse(await reply.json().catch(() => undefined)).data?.issuer;
}

/** Comes in by the public address, as a visitor does. */
export async function* checkAddress({ url }: Config): AsyncGenerator<Finding> {
  const fix = "start Gatehouse, and check GATEHOUSE_URL, its DNS name, the proxy and its certificate";
  const reply = await get(url, DISCOVERY_PATH, fix);
  const issuer = await issuerIn(reply);
  if (reply.headers.has("location")) {
    yield problem(`${url} answers with a redirect; set GATEHOUSE_URL to the address that it leads to.`);
  } else if (!issuer) {
    yield problem(
      `${url} answers (HTTP ${reply.status}), but not as Gatehouse; have the proxy pass on every path, /.well-known included.`,
    );
  } else if (issuer !== url) {
    yield problem(
      `The server at ${url} takes its address to be ${issuer}; give every node the same GATEHOUSE_URL, and restart it.`,
    );
  } else {
    const { ok, status } = await get(url, "/api/health", fix);
    yield ok
      ? fine(`Gatehouse is ready at ${url}.`)
      : problem(`The server at ${url} is not ready (HTTP ${status}); its log says why.`);
  }
}

export async function* checkIam({ iam }: Config): AsyncGenerator<Finding> {
  if (!iam) return;
  const reply = await get(iam.url, DISCOVERY_PATH, "check that it is running and that IAM_URL is right");
  yield (await issuerIn(reply))
    ? fine(`${iam.url} answers.`)
    : problem(`${iam.url} answers (HTTP ${reply.status}), but not as an identity server; correct IAM_URL.`);
}
