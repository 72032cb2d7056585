import { existsSync } from "node:fs";
import { cp, readFile, writeFile } from "node:fs/promises";
import { get } from "node:http";
import path from "node:path";
import { text } from "node:stream/consumers";
import { makeTempFolder } from "../test/temp-folder";
import { expect, expectAccessible, screenshots, test as base } from "./support";
import { signIn } from "./support/portal";
import { freePort, projectRoot, spawnGatehouse } from "./support/process";

const nginx = [...(process.env.PATH ?? "").split(path.delimiter), "/usr/sbin"]
  .map((folder) => path.join(folder, "nginx"))
  .find((file) => existsSync(file));

const test = base.extend<{
  site: { url: string; portal: string; password: string; stopGatehouse(): Promise<unknown> };
}>({
  /** The example as its README runs it. Only the ports differ. */
  site: async ({ startInstance }, use) => {
    const folder = await makeTempFolder();
    await cp(path.join(projectRoot, "examples/static-site"), folder.path, { recursive: true });
    async function movePort(name: string, from: number, to: unknown) {
      const file = path.join(folder.path, name);
      await writeFile(file, (await readFile(file, "utf8")).replace(`127.0.0.1:${from}`, `127.0.0.1:${String(to)}`));
      return file;
    }

    const demo = await startInstance({ args: ["--demo"] });
    const [, password] = await demo.waitForOutput(/with the password (\S+)/);
    const port = await freePort();
    const command = [process.execPath, "dist/gatehouse.js", "import", await movePort("gatehouse.json", 8080, port)];
    const imported = spawnGatehouse({ command, env: demo.env });
    expect(await imported.exited, imported.output()).toBe(0);

    await movePort("nginx.conf", 3000, demo.env.PORT);
    await movePort("nginx.conf", 8080, port);
    const proxy = spawnGatehouse({ command: [nginx as string, "-p", folder.path, "-c", "nginx.conf"] });
    try {
      // Its first notice comes after it has begun to listen.
      await proxy.waitForOutput(/\[notice\]/);
      await use({ url: `http://127.0.0.1:${port}`, portal: demo.url, password, stopGatehouse: () => demo.stop() });
    } finally {
      await proxy.stop();
      await folder.remove();
    }
  },
});

test.skip(!nginx, "nginx is not installed");
if (!nginx) console.warn("Skipped the test of forward auth through nginx, because nginx is not installed.");

/** Sends the path exactly as written, which neither a browser nor `fetch` does. */
function rawGet(url: string, target: string, headers: Record<string, string>) {
  return new Promise<{ status?: number; body: string }>((resolve, reject) => {
    get(url, { path: target, headers, agent: false }, (response) => {
      text(response).then((body) => resolve({ status: response.statusCode, body }), reject);
    }).on("error", reject);
  });
}

const detours = [
  "/public/../admin/",
  "/public/%2e%2e/admin/",
  "/public/.%2E/admin/index.html",
  "/public/..%2fadmin/",
  "/public%2F%2e%2e%2Fadmin/",
  "/public//../admin/",
];

test("nginx serves the static site to those whom Gatehouse allows", async ({ page, newPage, site }) => {
  const heading = page.getByRole("heading", { level: 1 });
  const manager = await newPage();
  async function cookiesOf(person: typeof page) {
    const cookies = await person.context().cookies(site.url);
    return { cookie: cookies.map(({ name, value }) => `${name}=${value}`).join("; ") };
  }

  await test.step("a visitor signs in at the portal, and comes back with the site's own cookie", async () => {
    expect((await rawGet(site.url, "/public/", {})).status).toBe(401);
    await page.goto(`${site.url}/public/?from=mail`);
    expect(new URL(page.url()).origin).toBe(site.portal);
    await signIn(page, { email: "ana", password: site.password });
    await expect(heading).toHaveText("Office hours");
    await expect(page).toHaveURL(`${site.url}/public/?from=mail`);
    expect((await cookiesOf(page)).cookie).toMatch(/^gatehouse\.pass\.[^;]+$/);
  });

  await test.step("the admin pages open for a manager alone", async () => {
    expect((await page.goto(`${site.url}/admin/`))?.status()).toBe(403);
    await expect(page.getByText("northwind/ana may not GET /admin/.")).toBeVisible();
    await expectAccessible(page);
    await screenshots(page, "forward-auth-denied");
    await manager.goto(`${site.url}/admin/`);
    await signIn(manager, { email: "maya", password: site.password });
    await expect(manager.getByRole("heading", { name: "Salary bands" })).toBeVisible();
  });

  await test.step("no spelling of the path gets around that", async () => {
    const [ana, maya] = [await cookiesOf(page), await cookiesOf(manager)];
    for (const target of ["/public/../admin", "/public/%252e%252e/admin/", "/public/..;/admin/", ...detours]) {
      const reply = await rawGet(site.url, target, { ...ana, "x-forwarded-uri": "/public/" });
      expect(reply, target).toEqual({ status: 403, body: expect.not.stringContaining("Salary bands") });
    }
    // nginx does take such a path to the admin page, so the refusals above are Gatehouse's.
    expect((await rawGet(site.url, "/public/%2e%2e/admin/", maya)).body).toContain("Salary bands");
    const posted = await page.request.post(`${site.url}/public/`, { data: "a body" });
    expect([posted.status(), (await posted.json()).msg]).toEqual([403, expect.stringContaining("may not POST")]);
  });

  await test.step("signing out at the portal closes the site", async () => {
    await page.request.post(`${site.portal}/api/logout`, { headers: { origin: site.portal } });
    await page.goto(`${site.url}/public/?from=mail`);
    await expect(page.getByLabel("Email or username")).toBeVisible();
  });

  await test.step("without Gatehouse, nothing is served", async () => {
    await site.stopGatehouse();
    expect((await rawGet(site.url, "/admin/", await cookiesOf(manager))).status).toBe(500);
  });
});
