export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const tab = (page, name) => page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name });

export async function pick(page, label, text) {
  await page.getByRole("combobox", { name: label }).fill(text);
  await page.getByRole("option", { name: text }).click();
}
