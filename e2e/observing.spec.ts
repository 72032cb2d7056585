import { expect, test } from "./support";
import { spawnGatehouse } from "./support/process";
import { query } from "./support/system";

test("a running server passes the doctor, logs a failed page by its id, and counts it", async ({ startInstance }) => {
  const token = "a-token-for-the-scraper";
  const server = await startInstance({ env: { GATEHOUSE_METRICS_TOKEN: token } });
  const doctor = spawnGatehouse({ command: [process.execPath, "dist/gatehouse.js", "doctor"], env: server.env });
  expect(await doctor.exited, doctor.output()).toBe(0);
  expect(doctor.output()).toContain(`Gatehouse is ready at ${server.url}`);

  await query(server.env.DATABASE_URL, "alter table applications rename to misplaced");
  const page = await fetch(server.url);
  const html = await page.text();
  const [line] = await server.waitForOutput(new RegExp(`.*"reqId":"${page.headers.get("x-request-id")}".*\n`));
  const { msg, err, reference } = JSON.parse(line);
  expect([msg, err.message]).toEqual(["A page failed", expect.stringContaining('"applications" does not exist')]);
  expect(html).toContain(reference);
  expect(server.output()).not.toContain("params:");

  const metrics = await fetch(`${server.url}/api/metrics`, { headers: { authorization: `Bearer ${token}` } });
  const text = await metrics.text();
  expect(text).toContain(`gatehouse_request_duration_seconds_count{route="page",status="${page.status}"} 1`);
  expect(text).toContain('gatehouse_service_up{service="policies"} 1');
});
