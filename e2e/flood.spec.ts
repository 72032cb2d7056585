import { call, furnish, login, mayRead } from "../test/faults/client";
import { floodSignIn } from "../test/faults/flood";
import { expect, test } from "./support";
import { owner } from "./support/instance";

test("a flood of sign-ins is shed in bounded memory, while decisions are answered", async ({ startInstance }) => {
  const node = await startInstance();
  await furnish(node, owner.password);
  expect(await mayRead(node, "handbook")).toMatchObject({ allowed: true });

  const { replies, decisions, grownMegabytes } = await floodSignIn(node, { attempts: 700, atOnce: 500 });

  const outcomes = new Set(
    replies.map(({ http, code, msg, retryAfter }) => `${http} ${code ?? msg} ${retryAfter ?? "-"}`),
  );
  expect(outcomes).toEqual(new Set(["200 sign_in.incorrect -", "503 server.busy 2"]));
  expect(new Set(decisions.map(({ allowed }) => allowed))).toEqual(new Set([true]));
  // Hashing them all at once would take over 9 GB.
  expect(grownMegabytes).toBeLessThan(400);
  expect(await call(node, "/api/login", login("ana"), {})).toMatchObject({ ok: true });
});
