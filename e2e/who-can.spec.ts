import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { expect, expectAccessible, screenshots, test } from "./support";

const unique = (name) => `${name}-${randomUUID().slice(0, 4)}`;
const inOrg = (name) => `built-in/${name}`;

test("an access review lists who can and what can, with reasons, and exports them", async ({ page, owner }) => {
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/workbench/who-can");
  const add = async (noun, data) => {
    const headers = { origin: new URL(page.url()).origin };
    const reply = await page.request.post(`/api/add-${noun}`, { data: { owner: "built-in", ...data }, headers });
    expect(await reply.json()).toMatchObject({ status: "ok" });
  };
  const [ana, bob, support, editor, edit, ledger] = ["ana", "bob", "support", "editor", "edit", "ledger"].map(unique);
  await add("group", { name: support });
  await add("user", { name: ana, groups: [inOrg(support)] });
  await add("user", { name: bob });
  await add("role", { name: editor, groups: [inOrg(support)], isEnabled: true });
  const grant = { resources: [ledger], actions: ["read", "write"], effect: "Allow", isEnabled: true };
  await add("permission", { ...grant, name: edit, roles: [inOrg(editor)], users: [inOrg(bob)] });
  await add("permission", {
    ...grant,
    name: unique("north"),
    users: [inOrg(ana)],
    actions: ["read"],
    domains: ["north"],
  });
  await screenshots(page, "who-can-empty");

  await page.getByRole("combobox", { name: "Action" }).fill("read");
  await page.getByRole("combobox", { name: "Resource" }).fill(ledger);
  await page.getByRole("button", { name: "List users" }).click();
  const answer = page.getByRole("region", { name: "Answer" });
  await expect(answer.getByRole("row", { name: ana })).toContainText(`group ${support} → role ${editor} → ${edit}`);
  await expect(answer.getByRole("row", { name: bob })).toBeVisible();
  await expect(answer.getByRole("status")).toContainText("also granted within scopes (north)");
  await expectAccessible(page);
  await screenshots(page, "who-can");

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export CSV" }).click();
  expect((await download).suggestedFilename()).toBe("who-can-incomplete.csv");
  expect(await readFile(await (await download).path(), "utf8")).toContain(`"${inOrg(ana)}","${ledger}","read"`);

  await page.getByRole("combobox", { name: "User" }).fill(ana);
  await page.getByRole("option", { name: ana }).click();
  await expect(answer.getByRole("link", { name: `read ${ledger} in north` })).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "what-can");
  await expect(answer.getByRole("link", { name: `write ${ledger}` })).toHaveAttribute(
    "href",
    /workbench\?owner=built-in&request=/,
  );
});
