import { text } from "node:stream/consumers";
import writeXlsxFile from "write-excel-file/node";
import { expect, expectAccessible, screenshots, test } from "./support";

test("a workbook is mapped, previewed and imported, and its people are exported", async ({
  page,
  owner,
  startInstance,
}) => {
  const { url } = await startInstance({ args: ["--demo"] });
  await page.request.post(`${url}/api/login`, { data: owner });
  await page.goto(`${url}/admin/users/import`);
  async function download(name: string) {
    const started = page.waitForEvent("download");
    await page.getByRole("link", { name, exact: true }).click();
    return text(await (await started).createReadStream());
  }

  const buffer = await writeXlsxFile([
    ["New starters"],
    ["E-MAIL", "Full name", "Desk line"],
    ["zoe@starters.example", "Zoë Brandt", 4930123456],
    ["yusuf.starters.example", "Yusuf Kaya", 4930123457],
  ]).toBuffer();
  await page
    .getByLabel("File", { exact: true })
    .setInputFiles({ name: "staff.xlsx", mimeType: "application/zip", buffer });
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByLabel("E-MAIL")).toHaveValue("email");
  await page.getByLabel("Desk line").selectOption("Phone");
  await page.getByRole("button", { name: "Update preview" }).click();
  await expect(page.getByRole("row", { name: /Yusuf/ })).toContainText("Enter an address like");
  await page.reload();
  await expect(page.getByLabel("Desk line")).toHaveValue("phone");
  await expectAccessible(page);
  await screenshots(page, "user-import-preview");

  await page.getByRole("button", { name: "Import 1 user" }).click();
  await expect(page.getByText("Added 1 user.")).toBeVisible();
  expect(await download("Download problems")).toMatch(/"4","Email: Enter an address.*Yusuf Kaya/);

  await page.getByRole("button", { name: "Export" }).click();
  expect(await download("Download")).toContain('"zoe","zoe@starters.example","Zoë Brandt","4930123456"');
});
