import { once } from "node:events";
import { request as send } from "node:http";
import { text } from "node:stream/consumers";
import express from "express";
import Fastify from "fastify";
import { describe, expect, onTestFinished, test } from "vitest";
import { bearer, listEnforcer, ownGuard, ownToken } from "@/test/guard";
import { protect as expressProtect } from "./express.js";
import { protect as fastifyProtect } from "./fastify.js";

// Each serves everything under /items, and calls `reached` from its route.
const frameworks = {
  async Express(guard, rule, reached) {
    const items = express.Router().all("/*rest", expressProtect(guard, rule), express.json(), (req, res) => {
      res.json(reached(req));
    });
    const server = express().use("/items", items).listen(0, "127.0.0.1");
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, "listening");
    return server;
  },
  async Fastify(guard, rule, reached) {
    const app = Fastify({ forceCloseConnections: true });
    // A slow onSend hook leaves the reply open after the guard has answered.
    app.addHook("onSend", () => new Promise((resolve) => setImmediate(resolve)));
    app.all("/items/*", { onRequest: fastifyProtect(guard, rule) }, async (request) => reached(request));
    onTestFinished(() => app.close());
    await app.listen({ port: 0, host: "127.0.0.1" });
    return app.server;
  },
};

describe.each(Object.entries(frameworks))("%s", async (_, serve) => {
  const ann = bearer(await ownToken());

  async function service(options = {}, rule = undefined) {
    const runs = [];
    const server = await serve(ownGuard(options), rule, ({ caller, body }) => {
      runs.push({ subject: caller?.subject, body });
      return {};
    });
    // Not fetch, which would resolve the path before sending it.
    async function call(method, path, headers = {}, body = undefined) {
      const request = send({ host: "127.0.0.1", port: server.address().port, method, path, headers }).end(body);
      const [response] = await once(request, "response");
      return { status: response.statusCode, headers: response.headers, body: await text(response) };
    }
    return { runs, call };
  }

  test("an allowed request reaches the route with its caller and body", async () => {
    const { call, runs } = await service({ enforcer: listEnforcer("acme/ann /items/7 PUT") });
    const { status } = await call("PUT", "/items/7?x=1", { ...ann, "content-type": "application/json" }, '{"n":1}');
    expect([status, runs]).toEqual([200, [{ subject: "acme/ann", body: { n: 1 } }]]);
  });

  test.each([
    ["GET", "/items/7", {}, 401, "token.missing"],
    ["DELETE", "/items/7", ann, 403, "access.denied"],
    ["GET", "/items/8/../7", ann, 400, "path.ambiguous"],
    ["GET", "/items/8", { ...ann, host: "shop.example/items/7?" }, 403, "access.denied"],
  ])("%s %s is refused before the route (%#)", async (method, path, headers, status, code) => {
    const { call, runs } = await service();
    const answer = await call(method, path, headers);
    expect([answer.status, JSON.parse(answer.body).code, runs]).toEqual([status, code, []]);
    expect(answer.headers["content-type"]).toContain("application/json");
  });

  test("a rule can be made from the request", async () => {
    const rule = ({ query }) => ({ resource: `item:${query.id}`, action: "read" });
    const { call } = await service({ enforcer: listEnforcer("acme/ann item:7 read") }, rule);
    expect((await call("GET", "/items/x?id=7", ann)).status).toBe(200);
    expect((await call("GET", "/items/x?id=8", ann)).status).toBe(403);
  });

  test("a rule that fails, even with nothing, keeps the route shut", async () => {
    const { call, runs } = await service({}, () => Promise.reject());
    expect([(await call("GET", "/items/7", ann)).status, runs]).toEqual([500, []]);
  });

  test("a replaced answer keeps its status and every cookie", async () => {
    const headers = new Headers({ location: "/login" });
    for (const cookie of ["a=1", "b=2"]) headers.append("set-cookie", cookie);
    const { call } = await service({ answer: () => new Response(null, { status: 303, headers }) });
    const expected = { status: 303, headers: { location: "/login", "set-cookie": ["a=1", "b=2"] } };
    expect(await call("GET", "/items/7")).toMatchObject(expected);
  });

  test("an unknown enforcer fails when the route is declared", async () => {
    await expect(service({}, { enforcer: "biling" })).rejects.toThrow("no enforcer named biling");
  });
});
