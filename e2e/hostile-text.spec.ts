import { readdirSync } from "node:fs";
import path from "node:path";
import { expect, test } from "./support";
import { signInToNewOrganization } from "./support/seed";

const name = `<marquee>"it's`;
const displayName = `</script><marquee onstart="alert(1)">'&amp;`;

test("names that hold markup are shown as text", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const named = { owner: org.name, name, displayName };
  for (const noun of ["user", "group", "role"]) await post(`add-${noun}`, named);
  await post("add-permission", { ...named, roles: [`${org.name}/${name}`], resources: [name], actions: ["read"] });

  for (const list of ["users", "groups", "roles", "permissions", "audit"]) {
    await page.goto(`/admin/${list}`);
    await expect(page.getByRole("main")).toContainText("<marquee");
    await expect(page.locator("marquee")).toHaveCount(0);
  }
});

test("a NUL in the address fails no page, and each carries the security headers", async ({ page, instance }) => {
  await signInToNewOrganization(page, instance, "owner");
  const fields = "q sort application organization next token user_code state code id user actor event from model set";
  const query = new URLSearchParams(fields.split(" ").map((field) => [field, "a\0b"]));
  const pages = readdirSync(path.join(import.meta.dirname, "../app"), { recursive: true, encoding: "utf8" })
    .filter((file) => path.basename(file) === "page.tsx")
    .map((file) => `/${file}`.replace(/\/\(.*?\)|page\.tsx$/g, "").replace(/\[.*?\]/g, "a%00b"));
  expect(pages).toContain("/admin/users/a%00b/");

  const failed: string[] = [];
  for (const address of pages) {
    const before = instance.output().length;
    const reply = await page.request.get(`${address.replace(/(?<=.)\/$/, "")}?${query}`, { maxRedirects: 0 });
    // A page that fails while it streams has already sent its 200.
    if (reply.status() >= 500 || instance.output().slice(before).includes("A page failed")) failed.push(address);
    expect(reply.headers()).toMatchObject({ "x-content-type-options": "nosniff", "referrer-policy": "strict-origin" });
  }
  expect(failed).toEqual([]);
});
