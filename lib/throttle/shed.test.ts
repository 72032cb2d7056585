import { expect, test } from "vitest";
import { testInstance } from "@/test/instance";
import { MAX_WAITING_QUERIES } from "./shed";

test("visitors are turned away without a query while the line for the database is long", async () => {
  const { ctx, call } = await testInstance();
  const { pool } = ctx;
  const visit = (route) => call(undefined, route, { username: "nobody", password: "a wrong password" });
  const held = await Promise.all(Array.from({ length: pool.options.max }, () => pool.connect()));
  const line = Array.from({ length: MAX_WAITING_QUERIES }, () => pool.query("select 1"));

  const replies = await Promise.all(["/api/login", "/api/signup", "/api/forgot"].map(visit));
  for (const client of held) client.release();
  await Promise.all(line);

  for (const { http, code, response } of replies) {
    expect([http, code, response.headers["retry-after"]]).toEqual([503, "server.busy", "2"]);
  }
  expect(await visit("/api/login")).toMatchObject({ code: "sign_in.incorrect" });
});
