import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { text } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { BODY_LIMIT } from "./api/bodies";
import { bodyFits, stampHeaders } from "./page-request";

function stamped(headers, url = "/") {
  stampHeaders({ headers, url }, "192.0.2.1", new URL("https://id.example.com:8443"));
  return headers;
}

test("a caller cannot supply the headers that pages believe", () => {
  const forged = { "x-gatehouse-client": "192.0.2.99", "x-gatehouse-path": "/x", "x-forwarded-proto": "http" };
  expect(stamped(forged, "/admin?page=2")).toMatchObject({
    "x-gatehouse-client": "192.0.2.1",
    "x-gatehouse-path": "/admin?page=2",
    "x-forwarded-proto": "https",
  });
});

test.each([
  ["/admin?_rsc=1a2b", "/admin"],
  ["/admin?q=a%26b&_rsc=1a2b", "/admin?q=a%26b"],
  ["/admin?_rsc&q=why?", "/admin?q=why?"],
  ["/admin?my_rsc=1", "/admin?my_rsc=1"],
])("the path of %s is %s", (url, path) => {
  expect(stamped({}, url)["x-gatehouse-path"]).toBe(path);
});

test.each([
  ["https://id.example.com:8443", "id.example.com:8443"],
  ["http://gatehouse:3000", "gatehouse:3000"],
  ["https://elsewhere.example", "id.example.com:8443"],
])("an action from %s is compared with %s", (origin, host) => {
  const headers = { origin, host: "gatehouse:3000", "x-forwarded-host": "elsewhere.example" };
  expect(stamped(headers)["x-forwarded-host"]).toBe(host);
});

test.each([0, 5, BODY_LIMIT, BODY_LIMIT + 1])("a body of %i bytes and undeclared length", async (size) => {
  const server = createServer(async (request, response) => {
    const fits = await bodyFits(request);
    await setImmediate();
    response.end(fits ? await text(request) : "too large");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());

  const sent = "0123456789".repeat(size / 10 + 1).slice(0, size);
  const headers = { "transfer-encoding": "chunked" };
  const upload = httpRequest({ host: "127.0.0.1", port: server.address().port, method: "POST", headers });
  upload.write(sent.slice(0, 3));
  const [reply] = await once(upload.end(sent.slice(3)), "response");
  expect((await text(reply)) === (size > BODY_LIMIT ? "too large" : sent)).toBe(true);
});
