import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { expect, expectAccessible, test } from "./support";
import { freePort } from "./support/process";

test("an unknown page is HTML that no site may frame, and an unknown route is JSON", async ({ page, request }) => {
  const missing = await page.goto("/no-such-page");
  expect(missing.status()).toBe(404);
  expect(missing.headers()["content-security-policy"]).toContain("frame-ancestors 'none'");
  await expectAccessible(page);
  expect(await (await request.get("/api/no-such-route")).json()).toMatchObject({ status: "error" });
});

test("a page runs its own scripts, and no script slipped into it", async ({ page }) => {
  const blocked: string[] = [];
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && blocked.push(message.text()));
  await page.goto("/");
  await page.waitForFunction(() => "next" in window);
  expect(blocked).toEqual([]);

  await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
  });
  await expect.poll(() => blocked).toHaveLength(1);
  await expect(page).not.toHaveTitle("ran");
});

test("a page refuses a request over 1 MB", async ({ request }) => {
  const reply = await request.post("/", { data: Buffer.alloc(1024 * 1024 + 1) });
  expect([reply.status(), await reply.text()]).toEqual([413, expect.stringContaining("1 MB")]);
});

test("forms work behind a proxy that rewrites Host", async ({ page, owner, startInstance }) => {
  const proxyPort = await freePort();
  const publicUrl = `http://localhost:${proxyPort}`;
  const { env } = await startInstance({ env: { GATEHOUSE_URL: publicUrl } });
  const proxy = createServer((request, response) => {
    const headers = { ...request.headers, host: "gatehouse.internal" };
    const options = { host: "127.0.0.1", port: env.PORT, method: request.method, path: request.url, headers };
    const upstream = httpRequest(options, (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
    request.pipe(upstream).on("error", () => response.destroy());
  });
  await once(proxy.listen(proxyPort, "127.0.0.1"), "listening");

  try {
    await page.goto(publicUrl);
    await page.getByLabel("Email").fill(owner.email);
    await page.getByLabel("Password", { exact: true }).fill(owner.password);
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL(`${publicUrl}/account`);
  } finally {
    proxy.close().closeAllConnections();
  }
});
