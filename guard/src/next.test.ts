import { AsyncLocalStorage } from "node:async_hooks";
import { NextRequest } from "next/server.js";
import { expect, test, vi } from "vitest";
import { bearer, listEnforcer, ownGuard, ownToken } from "@/test/guard";
import { protect, protectAction } from "./next.js";

// Next keeps a request's headers in a store that only its own server fills.
const incoming = new AsyncLocalStorage();
vi.mock("next/headers.js", () => ({ headers: async () => new Headers(incoming.getStore()) }));

const token = await ownToken();
const guard = ownGuard({ cookie: "token", enforcer: listEnforcer("acme/ann item:7 delete", "acme/ann /items/7 GET") });

test("a route handler gets the request, its params and the caller", async () => {
  const GET = protect(guard, {}, async (request, { params, caller }) =>
    Response.json([request.nextUrl.pathname, await params, caller.subject]),
  );
  const get = (id, headers) =>
    GET(new NextRequest(`https://shop.example/items/${id}`, { headers }), { params: Promise.resolve({ id }) });
  expect(await (await get("7", bearer(token))).json()).toEqual(["/items/7", { id: "7" }, "acme/ann"]);
  expect([(await get("8", bearer(token))).status, (await get("7", {})).status]).toEqual([403, 401]);
});

const rule = (id) => ({ resource: `item:${id}`, action: "delete" });
const browser = { cookie: `token=${token}`, host: "shop.example", origin: "https://shop.example" };

test("a server action runs only when allowed", async () => {
  const action = vi.fn((caller, id) => `${caller.subject} deleted ${id}`);
  const remove = protectAction(guard, rule, action);
  expect(await incoming.run(browser, remove, 7)).toBe("acme/ann deleted 7");
  await expect(incoming.run(browser, remove, 8)).rejects.toMatchObject({ code: "access.denied" });
  await expect(incoming.run({}, remove, 7)).rejects.toMatchObject({ code: "token.missing" });
  expect(action).toHaveBeenCalledOnce();
});

test("a server action can return its refusal as form state", async () => {
  const remove = protectAction(guard, rule, vi.fn(), ({ code }) => ({ error: code }));
  expect(await incoming.run(browser, remove, 8)).toEqual({ error: "access.denied" });
});

test("a server action has no path to fall back on", async () => {
  await expect(incoming.run(browser, protectAction(guard, {}, vi.fn()))).rejects.toThrow("needs `resource`");
});
