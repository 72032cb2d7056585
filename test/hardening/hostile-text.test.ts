import { afterAll, expect, test, vi } from "vitest";
import { ZodError } from "zod";
import { publishContext } from "@/lib/context-slot";
import { isRefusal, Refusal } from "@/lib/refusal";
import { request } from "../access/next-headers";
import { OWNER_PASSWORD } from "../access/probe";
import { openInstance } from "../instance";

// Takes each valid call of the access sweep, and spoils one of its fields at a time. The call may succeed or be
// refused, but it must never fail on the server, nor leave the text in the log.

vi.mock("next/cache", () => ({ revalidatePath() {}, refresh() {} }));
vi.mock("next/headers", () => import("../access/next-headers"));

// Apart, because a NUL is often refused before the rest is looked at.
const HOSTILE = ["hostile\0", `=hostile\ud800\r\n<b>"'{%_\\`];

const instance = await openInstance();
afterAll(instance.close);
const { ctx } = instance;
publishContext(ctx);
// The probes name hosts that are not ours.
ctx.outbound.fetch = () => Promise.reject(new Refusal("outbound.unreachable"));

let made = 0;
const org = await instance.addOrg("acme");
const world = { instance, ctx, org, fresh: () => `made-${++made}` };
const passwordHash = await ctx.hasher.hash(OWNER_PASSWORD);

const modules = Object.values(import.meta.glob("../access/probes/*.ts", { eager: true }));
const routeProbes = Object.entries(Object.assign({}, ...modules.map((module) => module.routes)));
const actionProbes = Object.entries(Object.assign({}, ...modules.map((module) => module.actions)));
const actions = Object.assign({}, ...Object.values(import.meta.glob("../../app/**/*actions.ts", { eager: true })));

/** Copies of a value, each with one of its strings replaced. */
function* spoiled(value, text) {
  if (typeof value === "string") yield text;
  else if (value instanceof FormData) {
    for (const name of new Set(value.keys())) {
      const form = new FormData();
      for (const [key, item] of value) form.append(key, key === name ? text : item);
      yield form;
    }
  } else if (value && typeof value === "object" && !Buffer.isBuffer(value)) {
    for (const [key, item] of Object.entries(value)) {
      for (const other of spoiled(item, text)) {
        yield Array.isArray(value) ? value.with(Number(key), other) : { ...value, [key]: other };
      }
    }
  }
}

async function ownerFor({ passwordless, prepare }) {
  const fields = { roles: ["owner"], ...(!passwordless && { passwordHash }) };
  const owner = await instance.addUser(org, `owner-${++made}`, fields);
  await prepare?.(owner);
  return owner;
}

test.each(routeProbes)("%s takes or refuses hostile text", async (route, makeProbe) => {
  const probe = await makeProbe(world);
  const owner = await ownerFor(probe);
  const [method, url] = route.split(" ");
  for (const text of HOSTILE) {
    for (const { query, body } of spoiled({ query: probe.query, body: probe.body }, text)) {
      const address = `${url}?${new URLSearchParams(query)}`;
      const { http, response } = await instance.call(owner, address, body, { method, headers: probe.headers });
      expect.soft(http, `${JSON.stringify({ query, body })} ${instance.logged.at(-1)}`).toBeLessThan(500);
      expect.soft(response.headers["content-type"] ?? "").not.toContain("html");
    }
  }
});

test.each(actionProbes)("%s takes or refuses hostile text", async (name, makeProbe) => {
  const probe = await makeProbe(world);
  request.cookies = new Map([(await ownerFor(probe)).headers.cookie.split("=")]);
  const [first, ...rest] = probe.args;
  // A form's first argument is its last state, which no action reads.
  const isForm = first?.status === "idle";
  for (const text of HOSTILE) {
    for (const args of spoiled(isForm ? rest : probe.args, text)) {
      await actions[name](...(isForm ? [first, ...args] : args)).catch((error) => {
        // An argument that no page of ours would send is turned away by its schema.
        const isAnswer = isRefusal(error) || error instanceof ZodError || error.digest?.startsWith("NEXT_");
        expect.soft(isAnswer, `${JSON.stringify(text)}: ${error.stack} ${error.cause}`).toBe(true);
      });
    }
  }
});

test("none of that text, and no password, reached the log", () => {
  expect(instance.logged.filter((line) => line.includes("hostile") || line.includes(OWNER_PASSWORD))).toEqual([]);
});
