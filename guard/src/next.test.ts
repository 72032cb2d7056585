import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { NextRequest } from "next/server.js";
import { expect, test } from "vitest";
import { bearer, ownGuard, ownToken } from "@/test/guard";
import { protect } from "./next.js";

test("a route handler gets the request, its params and the caller", async () => {
  const ann = bearer(await ownToken());
  const GET = protect(ownGuard(), {}, async (request, { params, caller }) =>
    Response.json([request.nextUrl.pathname, await params, caller.subject]),
  );
  const get = (id, headers) =>
    GET(new NextRequest(`https://shop.example/items/${id}`, { headers }), { params: Promise.resolve({ id }) });
  expect(await (await get("7", ann)).json()).toEqual(["/items/7", { id: "7" }, "acme/ann"]);
  expect([(await get("8", ann)).status, (await get("7", {})).status]).toEqual([403, 401]);
});

test("a server action runs only when allowed, and throws or returns its refusal", async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", "test/guard-actions.ts"]);
  expect(JSON.parse(stdout)).toEqual({
    allowed: "acme/ann deleted 7",
    denied: "threw access.denied",
    anonymous: "threw token.missing",
    asState: { error: "access.denied" },
    noResource: expect.stringContaining("needs `resource`"),
    deleted: [7],
  });
});
