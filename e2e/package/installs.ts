import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { cp, mkdir, readdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { test as base, expect, type Page } from "@playwright/test";
import { makeTempFolder } from "../../test/temp-folder";
import { owner } from "../support/instance";
import { signIn } from "../support/portal";
import { freePort, projectRoot, spawnGatehouse } from "../support/process";

const test = base.extend<{ scratch: string }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  scratch: async ({}, use) => {
    const folder = await makeTempFolder();
    await use(folder.path);
    await folder.remove();
  },
});

const run = (cwd: string, program: string, ...args: string[]) => promisify(execFile)(program, args, { cwd });

async function tarball(scratch: string) {
  await run(projectRoot, "npm", "pack", "--silent", "--pack-destination", scratch);
  const [name] = await readdir(scratch);
  return path.join(scratch, name);
}

/** A repository that holds the working tree as it is now, and any `ignored` folders. */
async function gitUrl(scratch: string, ignored: string[] = []) {
  const repository = path.join(scratch, "repository");
  const { stdout } = await run(projectRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const filter = (file: string) => existsSync(file) && file !== path.join(projectRoot, ".next/cache");
  for (const name of [...stdout.split("\0").filter(Boolean), ...ignored]) {
    await cp(path.join(projectRoot, name), path.join(repository, name), { recursive: true, filter });
  }
  const git = (...args: string[]) => run(repository, "git", "-c", "commit.gpgsign=false", ...args);
  await git("init", "--quiet");
  await git("add", "--force", ".");
  await git("-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "--quiet", "--message=Snapshot");
  return `git+file://${repository}`;
}

/** Installs as a user would, and returns the command's path. */
async function install(scratch: string, source: string, where: "local" | "global") {
  const target = path.join(scratch, where);
  await mkdir(target);
  if (where === "local") await writeFile(path.join(target, "package.json"), "{}");
  const flags = where === "global" ? ["--global", "--prefix", target] : [];
  const { stderr } = await run(target, "npm", "install", "--prefer-offline", "--no-audit", ...flags, source);
  expect(stderr).not.toContain("ERESOLVE");
  return path.join(target, where === "global" ? "bin" : "node_modules/.bin", "gatehouse");
}

async function expectToServe(page: Page, scratch: string, command: string) {
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const env = { PORT: String(port), GATEHOUSE_ADMIN_EMAIL: owner.email, GATEHOUSE_ADMIN_PASSWORD: owner.password };
  const gatehouse = spawnGatehouse({ command: [command, "start"], cwd: scratch, env });
  const post = async (route: string, data: unknown) =>
    (await page.request.post(`${url}/api/${route}`, { data, headers: { origin: url } })).json();
  try {
    await gatehouse.waitForOutput(/Gatehouse is ready/);
    await page.goto(url);
    await expect(page.locator("body")).toHaveCSS("background-color", "rgb(0, 0, 0)");
    await signIn(page, owner);
    await expect(page).toHaveURL(`${url}/account`);

    // A dialog opens only if the browser got the console's scripts.
    await page.goto(`${url}/admin/roles`);
    await page.getByRole("button", { name: "New role" }).first().click();
    await expect(page.getByRole("dialog")).toBeVisible();

    const grant = { users: ["built-in/admin"], resources: ["reports"], actions: ["read"], isEnabled: true };
    const added = await post("add-permission", { owner: "built-in", name: "read", effect: "Allow", ...grant });
    expect(added).toMatchObject({ status: "ok" });
    const enforce = (action: string) => post("enforce?owner=built-in", ["built-in/admin", "reports", action]);
    expect(await enforce("read")).toMatchObject({ data: [true] });
    expect(await enforce("delete")).toMatchObject({ data: [false] });
    expect(await gatehouse.stop()).toBe(0);
  } finally {
    await gatehouse.stop();
    await test.info().attach("server output", { body: gatehouse.output() });
  }
}

test("from git, with -g", async ({ page, scratch }) => {
  await expectToServe(page, scratch, await install(scratch, await gitUrl(scratch), "global"));
});

// Compiling is the slow step, and the test above covers it, so this repository brings the checkout's build along.
test("from git, into a project", async ({ page, scratch }) => {
  await expectToServe(page, scratch, await install(scratch, await gitUrl(scratch, ["dist", ".next"]), "local"));
});

test("from a tarball, with -g", async ({ page, scratch }) => {
  await expectToServe(page, scratch, await install(scratch, await tarball(scratch), "global"));
});

test("from a tarball, into a project", async ({ page, scratch }) => {
  await expectToServe(page, scratch, await install(scratch, await tarball(scratch), "local"));
});
