import { expect, test } from "./support";
import { signIn } from "./support/portal";
import { freePort, spawnGatehouse } from "./support/process";
import { query } from "./support/seed";

test("the example signs in through the demo, and shows what enforce says", async ({ page, startInstance }) => {
  const PORT = String(await freePort());
  const demo = await startInstance({ args: ["--demo"] });
  const [, password] = await demo.waitForOutput(/with the password (\S+)/);
  const [, CLIENT_SECRET] = await demo.waitForOutput(/-u helpdesk:(\S+)/);
  // Only the port differs from what the demo registers: 4000 may be taken here.
  await query(demo, "update applications set redirect_uris = array_replace(redirect_uris, $1, $2)", [
    "http://localhost:4000/callback",
    `http://localhost:${PORT}/callback`,
  ]);

  const command = [process.execPath, "--import", "tsx", "examples/helpdesk/server.ts"];
  const example = spawnGatehouse({ command, env: { PORT, CLIENT_SECRET, GATEHOUSE_URL: demo.url } });
  try {
    const [, url] = await example.waitForOutput(/ready at (\S+)/);
    await page.goto(url);
    await page.getByRole("link", { name: "Sign in with Gatehouse" }).click();
    await signIn(page, { email: "ana", password });
    await expect(page.getByText(/Signed in as Ana/)).toBeVisible();
    await expect(page.getByRole("listitem")).toHaveText([
      "Answer tickets: allowed",
      "See customers: allowed",
      "Approve refunds: denied",
    ]);
  } finally {
    await example.stop();
  }
});
