import { writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { testInstance } from "@/test/instance";
import { login, PASSWORD } from "@/test/portal";
import { makeTempFolder } from "@/test/temp-folder";
import { prepareInstance } from "./prepare-instance";

test("GATEHOUSE_INIT_DATA is applied at the first start, and a broken file stops a start", async () => {
  const folder = await makeTempFolder();
  onTestFinished(folder.remove);
  const file = path.join(folder.path, "init_data.json");
  const users = [{ owner: "built-in", name: "admin", password: PASSWORD, isAdmin: true }];
  const applications = [{ name: "app-built-in", organization: "built-in", clientId: "old-id", clientSecret: "old" }];
  await writeFile(file, JSON.stringify({ users, applications }));

  const instance = await testInstance({ GATEHOUSE_INIT_DATA: file });
  expect(instance.printed).toContain("  built-in/admin: owner");
  expect(instance.printed.join()).not.toContain("/setup");
  expect(await login(instance, { username: "admin" })).toMatchObject({ status: "ok" });
  const app = { headers: { authorization: `Basic ${btoa("old-id:old")}` } };
  expect((await instance.call(app, "/api/get-users?owner=built-in")).data).toHaveLength(1);

  const startAgain = () => prepareInstance(instance.ctx, { demo: false });
  expect(await startAgain()).toEqual([]);
  await writeFile(file, '{"users": "admin"}');
  await expect(startAgain()).rejects.toThrow(/^GATEHOUSE_INIT_DATA: .*"users" must be a list/);
});
