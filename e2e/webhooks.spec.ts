import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { expect, expectAccessible, screenshots, test as base } from "./support";

const test = base.extend({
  /** Answers 503 until it is repaired, and keeps what it accepts. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  receiver: async ({}, use) => {
    const receiver = { url: "", broken: true, accepted: [] };
    const server = createServer(async (request, response) => {
      const body = await text(request);
      if (receiver.broken) return response.writeHead(503).end("<b>down for repairs</b>");
      receiver.accepted.push({ headers: request.headers, body });
      response.end("thanks");
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    receiver.url = `http://127.0.0.1:${server.address().port}/hook`;
    await use(receiver);
    server.close().closeAllConnections();
  },
});

const live = expect.configure({ timeout: 20_000 });

test("a new webhook fails, retries, and is replayed once its receiver is repaired", async ({
  page,
  owner,
  receiver,
}) => {
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const dialog = page.getByRole("dialog");
  await page.request.post("/api/login", { data: owner });
  await page.goto("/admin/webhooks");
  await page.getByRole("link", { name: "New webhook" }).click();
  await page.getByLabel("Name", { exact: true }).fill("crm");
  await page.getByLabel("Address", { exact: true }).fill(receiver.url);
  await button("Add header").click();
  await page.getByLabel("Name of header 1").fill("X-Api-Key");
  await page.getByLabel("Value of header 1").fill("key-of-the-crm");
  await page.getByLabel("Retries", { exact: true }).fill("1");
  await page.getByLabel("Seconds before the first retry").fill("4");
  await button("Create webhook").click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Choose at least one event");
  await page.getByText("Roles and permissions").first().click();
  await page.getByRole("checkbox", { name: /^add-role/ }).check();
  await expectAccessible(page);
  await screenshots(page, "webhook-new");
  await button("Create webhook").click();
  const secret = await page.getByRole("textbox", { name: "Signing secret", exact: true }).inputValue();
  await page.getByRole("link", { name: "Continue" }).click();
  await expect(page.getByText("No deliveries yet")).toBeVisible();

  for (const name of ["hooked-1", "hooked-2"]) {
    await page.request.post("/api/add-role", { data: { owner: "built-in", name } });
  }
  const rows = page.getByRole("row", { name: /add-role/ });
  await live(rows).toContainText([/Retrying.*503/, /Retrying.*503/]);
  await screenshots(page, "deliveries");
  await live(rows).toContainText([/Failed2503/, /Failed2503/]);
  await expectAccessible(page);

  await rows.first().getByRole("link").click();
  await expect(page.getByRole("figure", { name: "Last response" })).toContainText("<b>down for repairs</b>");
  await expect(page.getByRole("figure", { name: "Headers" })).toContainText("x-api-key: ***");
  await screenshots(page, "delivery");
  receiver.broken = false;
  await button("Replay").click();
  await live(page.getByText("Success", { exact: true })).toBeVisible();
  const [{ body, headers }] = receiver.accepted;
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ event: "add-role", object: { name: "hooked-2" } });
  expect(headers["x-api-key"]).toBe("key-of-the-crm");
  await expect(page.getByRole("figure", { name: "Body" })).toContainText(body);
  await expectAccessible(page);

  await page.goto("/admin/deliveries?webhook=crm");
  await button("Replay failed").click();
  await button("Replay all").click();
  await live(dialog).toContainText("Queued 1 delivery");
  await page.reload();
  await live(dialog).toContainText("Queued 1 delivery");
  await screenshots(page, "deliveries-replayed");
  await button("Done").click();
  await live(rows).toContainText([/Success/, /Success/]);

  await page.goto("/admin/webhooks");
  await screenshots(page, "webhooks");
  await page.getByRole("link", { name: "crm" }).click();
  await button("Rotate").click();
  await button("Rotate secret").click();
  const next = await dialog.getByRole("textbox", { name: "New signing secret" }).inputValue();
  await button("Done").click();
  await expect(page.getByText("The previous secret signs as well")).toBeVisible();
  await page.getByLabel("Address", { exact: true }).fill(`${receiver.url}/v2`);
  await button("Save").click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Enter the value of X-Api-Key again");
  await page.getByLabel("Value of header 1").fill("second-key");
  await button("Save").click();
  await expect(page.getByText("Saved.")).toBeVisible();
  await screenshots(page, "webhook");

  await button("Send test event").click();
  await live(page.getByText("Success", { exact: true })).toBeVisible();
  const last = receiver.accepted.at(-1);
  expect(last.headers["x-api-key"]).toBe("second-key");
  for (const key of [secret, next]) expect(new Webhook(key).verify(last.body, last.headers).event).toBe("test");
  await page.request.post("/api/delete-webhook", { data: { owner: "built-in", name: "crm" } });
  await live(page.getByText("deleted with its webhook")).toBeVisible();
});
