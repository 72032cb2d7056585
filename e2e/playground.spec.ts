import { expect, expectAccessible, screenshots, test } from "./support";
import { signInToNewOrganization } from "./support/seed";

const modelText = `[request_definition]\nr = sub, obj, act\n[policy_definition]\np = sub, obj, act
[role_definition]\ng = _, _\n[policy_effect]\ne = some(where (p.eft == allow))
[matchers]\nm = g(r.sub, p.sub) && keyMatch(r.obj, p.obj) && r.act == p.act`;

const field = (page, name) => page.getByRole("combobox", { name, exact: true });
const answer = (page) => page.getByRole("region", { name: "Answer" });

async function look(page, name) {
  await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
  await expectAccessible(page);
  await screenshots(page, name);
}

test("the playground suggests, answers as one types, and keeps the request in its address", async ({
  page,
  instance,
}) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const owner = org.name;
  await post("add-group", { owner, name: "support" });
  await post("add-user", { owner, name: "bea", displayName: "Bea Okafor", groups: [`${owner}/support`] });
  await post("add-role", { owner, name: "editor", groups: [`${owner}/support`], isEnabled: true });
  await post("add-role", { owner, name: "chief", isEnabled: true });
  for (const [name, role, action] of [
    ["read-reports", "editor", "read"],
    ["write-reports", "chief", "write"],
  ]) {
    const grant = { roles: [`${owner}/${role}`], resources: ["report"], actions: [action], effect: "Allow" };
    await post("add-permission", { owner, name, ...grant, isEnabled: true, state: "Approved" });
  }

  await page.goto("/admin/workbench");
  await expect(page.getByRole("link", { name: "Try an example" })).toBeVisible();
  await look(page, "playground-empty");
  await field(page, "Subject").pressSequentially("okafor", { delay: 60 });
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(1);
  await expect(field(page, "Subject")).toHaveValue("okafor");
  await look(page, "playground-suggestions");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await field(page, "Resource").click();
  await page.getByRole("option", { name: "report", exact: true }).click();
  await field(page, "Action").fill("read");
  await expect(answer(page).getByRole("heading")).toHaveText("Allowed");
  await expect(answer(page).getByRole("link")).toHaveText([/bea/, /group support/, /role editor/, /read-reports/]);
  await look(page, "playground-allowed");

  await field(page, "Action").fill("write");
  await expect(answer(page)).toContainText("Role editor may read this, not write.");
  await expect(answer(page)).toContainText(`allows it for role chief, not for ${owner}/bea`);
  await page.reload();
  await expect(field(page, "Action")).toHaveValue("write");
  await expect(page.getByRole("figure")).toContainText(`["${owner}/bea","report","write"]`);
  await look(page, "playground-denied");

  await field(page, "Subject").fill("bea");
  await expect(page.getByText("No user is called “bea”.")).toBeVisible();
  await field(page, "Fields").selectOption("sub, dom, obj, act");
  await expect(field(page, "Scope")).toHaveValue("");
  await expect(field(page, "Resource")).toHaveValue("report");
  await page.getByRole("link", { name: "Playground" }).click();
  await expect(field(page, "Subject")).toHaveValue("");
});

test("a rule set is asked by its own fields, and a broken address says so", async ({ page, instance }) => {
  const { org, post } = await signInToNewOrganization(page, instance, "admin");
  const owner = org.name;
  await post("add-model", { owner, name: "paths", modelText });
  await post("add-enforcer", { owner, name: "files", model: `${owner}/paths` });
  await post(`add-policy?id=${owner}/files`, { ptype: "p", v0: "staff", v1: "/docs/*", v2: "GET" });
  await post(`add-policy?id=${owner}/files`, { ptype: "g", v0: "kim", v1: "staff" });

  await page.goto("/admin/workbench?request=oops");
  await expect(page.getByText("is not a JSON array")).toBeVisible();
  await field(page, "Ask").selectOption({ label: "Rule set files" });
  await page.getByRole("link", { name: "Try an example" }).click();
  await expect(answer(page)).toContainText("allows this, through kim → staff.");
  await field(page, "Resource").fill("/secrets/1");
  await expect(answer(page)).toContainText("fails keyMatch(r.obj, p.obj)");
  await look(page, "playground-rules");
});
