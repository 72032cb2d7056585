import { spawnSync } from "node:child_process";
import { expect, expectAccessible, screenshots, test } from "./support";
import { projectRoot } from "./support/process";
import { query } from "./support/seed";

const NEW = "another-otter-77-harbour";

test("the command's link lets a locked-out owner back into the console", async ({ page, owner, startInstance }) => {
  const instance = await startInstance();
  await query(
    instance,
    "insert into authenticators (user_id, sealed_secret, created_at) select id, '', now() from users",
  );
  const admin = (...args) =>
    spawnSync(process.execPath, ["dist/gatehouse.js", "admin", ...args], {
      cwd: projectRoot,
      env: instance.env,
      encoding: "utf8",
    });
  expect(admin("recover").status).toBe(2);
  expect(admin("recover", "nobody@example.com")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(owner.email),
  });
  const link = admin("recover", owner.email).stdout.trim();

  await page.goto(link);
  await expectAccessible(page);
  await screenshots(page, "owner-recovery");
  await page.getByLabel("New password").fill(NEW);
  await page.getByRole("button", { name: "Recover account" }).click();
  await page.getByRole("link", { name: "Sign in", exact: true }).click();
  await page.getByLabel("Email or username").fill(owner.email);
  await page.getByLabel("Password", { exact: true }).fill(NEW);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await expect(page).toHaveURL(`${instance.url}/admin`);

  await page.goto(link);
  await expect(page.getByRole("main").getByRole("alert")).toContainText("already been used");
  await screenshots(page, "owner-recovery-used");
});
