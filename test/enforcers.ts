import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { SignJWT } from "jose";
import { onTestFinished } from "vitest";
import { createGuard, type Enforcer } from "@/guard/src/index";
import { policyWorld } from "./policy";

/** `policyWorld` on a real port, which notes the routes called and can be made to fail. */
export async function enforcerWorld() {
  const world = await policyWorld();
  const service = await world.addApp(world.org, "items", { apiAccess: "decide" });
  const editor = await world.addUser(world.org, "eve", { roles: ["policy-editor"] });
  await world.api.ready();

  const calls: string[] = [];
  let fault: RequestListener | undefined;
  let faulty = "";
  const server = createServer((request, response) => {
    const route = new URL(request.url ?? "", "http://localhost").pathname.replace("/api/", "");
    calls.push(route);
    if (fault && route.includes(faulty)) fault(request, response);
    else world.api.routing(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => void server.close().closeAllConnections();
  onTestFinished(stop);

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    ...world,
    /** Acts through the operations that the console's forms call. */
    editor: editor.actor,
    connection: { url, clientId: service.clientId, clientSecret: service.clientSecret },
    /** The routes called since this was last asked. */
    calls: () => calls.splice(0),
    /** Answers in Gatehouse's place, on one route or all. Without a listener, Gatehouse answers again. */
    intercept(listener?: RequestListener, route = "") {
      fault = listener;
      faulty = route;
    },
    stop,
  };
}

export const hangUp: RequestListener = (request) => request.socket.destroy();

/** The status of `GET /items` for `acme/ana`, behind a guard with this enforcer. */
export async function guardedStatus(enforcer: Enforcer): Promise<number> {
  const secret = "a secret that this service alone signs with";
  const guard = createGuard({ issuer: "items", audience: "items", secret, enforcer, onError: () => undefined });
  const token = await new SignJWT({ iss: "items", aud: "items", sub: "1", owner: "acme", name: "ana" })
    .setProtectedHeader({ alg: "HS256", typ: "at+jwt" })
    .setExpirationTime("1h")
    .sign(new TextEncoder().encode(secret));
  const outcome = await guard.check(
    new Request("http://localhost/items", { headers: { authorization: `Bearer ${token}` } }),
  );
  return outcome.ok ? 200 : outcome.response.status;
}
