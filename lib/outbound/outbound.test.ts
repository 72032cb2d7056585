import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { startReceiver } from "@/test/receiver";
import { mayReach } from "./address-check";
import { createOutbound } from "./outbound";

function outbound(allow = ["127.0.0.1/32"]) {
  const made = createOutbound(allow);
  onTestFinished(made.close);
  return made;
}

test.each([
  ...["0.0.0.0", "10.1.2.3", "100.64.0.1", "127.0.0.1", "169.254.1.1", "172.16.0.1", "192.168.0.1", "224.0.0.1"],
  ...["::", "::1", "fd00::1", "fe80::1", "::ffff:10.0.0.1", "::a00:1", "64:ff9b::a00:1", "2002:a00:1::", "a name"],
])("%s is not public", (address) => expect(mayReach(address, [])).toBe(false));

test.each(["93.184.216.34", "2606:2800:220::1", "::ffff:93.184.216.34", "64:ff9b::5db8:d822"])(
  "%s is public",
  (address) => expect(mayReach(address, [])).toBe(true),
);

test("an allowed range opens its own addresses only", () => {
  const allowed = (address) => mayReach(address, ["10.1.0.0/16", "fd00::/8"]);
  expect(["10.1.2.3", "::ffff:10.1.2.3", "fd00::1", "10.2.0.1", "fc00::1"].filter(allowed)).toEqual([
    "10.1.2.3",
    "::ffff:10.1.2.3",
    "fd00::1",
  ]);
});

test("it sends and answers as fetch does, by name or by address", async () => {
  const { url, port, requests } = await startReceiver((reply) => reply.writeHead(418, { "x-tea": "yes" }).end("[1]"));
  const { fetch, resolve } = outbound();
  const reply = await fetch(`http://localhost:${port}/a?b`, { method: "POST", body: new URLSearchParams({ c: "é" }) });
  expect([reply.status, reply.headers.get("x-tea"), await reply.json()]).toEqual([418, "yes", [1]]);
  await fetch(new Request(url, { method: "PUT", body: "text", headers: { "x-key": "k" } }));
  expect(requests).toMatchObject([
    { method: "POST", url: "/a?b", body: "c=%C3%A9", headers: { "content-type": expect.stringContaining("form") } },
    { method: "PUT", body: "text", headers: { "x-key": "k" } },
  ]);
  expect(await resolve("localhost")).toBe("127.0.0.1");
});

test("an address that is not allowed gets no connection, however it is written", async () => {
  const { server, port } = await startReceiver();
  const connected = vi.fn();
  server.on("connection", connected);
  const { fetch, resolve } = outbound([]);
  const blocked = { code: "outbound.blocked", message: expect.stringContaining("GATEHOUSE_OUTBOUND_ALLOW") };
  for (const host of ["127.0.0.1", "localhost", "2130706433", "[::ffff:127.0.0.1]"]) {
    for (const scheme of ["http", "https"]) {
      await expect(fetch(`${scheme}://${host}:${port}`)).rejects.toMatchObject(blocked);
    }
  }
  await expect(resolve("localhost")).rejects.toMatchObject(blocked);
  expect(connected).not.toHaveBeenCalled();
});

test("a redirect is not followed", async () => {
  const { url, requests } = await startReceiver((reply) => reply.writeHead(307, { location: "/next" }).end());
  await expect(outbound().fetch(url)).rejects.toMatchObject({ code: "outbound.redirected" });
  expect((await outbound().fetch(url, { redirect: "manual" })).status).toBe(307);
  expect(requests.map(({ url }) => url)).toEqual(["/", "/"]);
});

test("the size limit counts decompressed bytes", async () => {
  const body = gzipSync("a".repeat(1000));
  const { url } = await startReceiver((reply) => reply.writeHead(200, { "content-encoding": "gzip" }).end(body));
  expect(await (await outbound().fetch(url, { maxBytes: 1000 })).text()).toHaveLength(1000);
  await expect(outbound().fetch(url, { maxBytes: 999 })).rejects.toMatchObject({ code: "outbound.too_large" });
});

test("a body that never ends meets the time limit, or the caller's signal", async () => {
  const { url } = await startReceiver((reply) => reply.write("a start"));
  await expect(outbound().fetch(url, { timeoutMs: 50 })).rejects.toMatchObject({ code: "outbound.timeout" });
  await expect(outbound().fetch(url, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
});

test("a failure names the host and not the path", async () => {
  const { url, port } = await startReceiver((reply) => reply.destroy());
  const error = await outbound()
    .fetch(`${url}/secret`)
    .catch((error) => error);
  expect(error).toMatchObject({ code: "outbound.unreachable", message: expect.stringContaining(`127.0.0.1:${port}`) });
  expect(error.message).not.toContain("secret");
});

test("only plain http and https addresses are taken", async () => {
  const { port } = await startReceiver();
  for (const address of ["", "data:,text", `ftp://127.0.0.1:${port}`, `http://ana:secret@127.0.0.1:${port}`]) {
    await expect(outbound().fetch(address)).rejects.toMatchObject({ code: "outbound.invalid_address" });
  }
});
