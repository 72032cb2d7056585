import { expect, expectAccessible, screenshots, test } from "./support";

const initData = {
  organizations: [{ owner: "admin", name: "vineyard", displayName: "Vineyard" }],
  users: [
    { owner: "vineyard", name: "vera", password: "an old password", isAdmin: true },
    { owner: "nowhere", name: "stray" },
  ],
  products: [{ owner: "vineyard", name: "wine" }],
};

test("an owner imports a file after reading its dry run", async ({ page, owner }) => {
  async function upload(text) {
    const file = { name: "init_data.json", mimeType: "application/json", buffer: Buffer.from(text) };
    await page.getByLabel("File", { exact: true }).setInputFiles(file);
    await page.getByRole("button", { name: "Start a dry run" }).click();
  }
  const vera = async () => (await (await page.request.get("/api/get-user?id=vineyard/vera")).json()).data;

  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin");
  await page.getByRole("link", { name: "Import", exact: true }).click();
  await upload("{ not json");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("JSON");
  await screenshots(page, "import");

  await upload(JSON.stringify(initData));
  await expect(page.getByRole("list", { name: "Admins" })).toContainText("vineyard/vera");
  await expect(page.getByRole("list", { name: "Would skip" })).toContainText("nowhere/stray");
  expect(await vera()).toBeFalsy();
  await expectAccessible(page);
  await screenshots(page, "import-dry-run");

  await page.reload();
  await page.getByRole("button", { name: "Import the file" }).click();
  await expect(page.getByText("The file is imported.")).toBeVisible();
  expect(await vera()).toMatchObject({ isAdmin: true });
});
