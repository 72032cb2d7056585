import { afterAll, expect, test } from "vitest";
import { openInstance } from "@/test/instance";
import { buildApi } from "..";
import { referencePage } from "./reference-page";

const { ctx, call, close } = await openInstance();
afterAll(close);
const document = (await call(undefined, "/api/openapi.json")).response.json();
const operations = Object.values(document.paths).flatMap(Object.values);

test("every route of the API is described, under an id of its own", async () => {
  const served = [];
  const api = buildApi(ctx);
  api.addHook("onRoute", ({ url }) => void served.push(url));
  await api.ready();
  await api.close();
  const elsewhere = ["/api/*", "/api/docs", "/api/openapi.json", "/api/login/oauth/access_token", "/api/device-auth"];
  const expected = new Set(served.filter((url) => url.startsWith("/api/") && !elsewhere.includes(url)));
  expect(new Set(Object.keys(document.paths))).toEqual(expected);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
});

test("parameters and bodies come from the schemas that check them", () => {
  const { parameters, requestBody } = document.paths["/api/update-role"].post;
  expect(parameters.map(({ name, required }) => [name, required])).toEqual([
    ["id", false],
    ["columns", false],
  ]);
  expect(requestBody.content["application/json"].schema.properties).toMatchObject({
    users: { type: "array", items: { type: "string" } },
    isEnabled: { type: "boolean" },
  });
  expect(document.paths["/api/get-session"].get.parameters).toMatchObject([{ name: "sessionPkId", required: true }]);
  const pageSize = document.paths["/api/get-users"].get.parameters.find(({ name }) => name === "pageSize");
  expect(pageSize).toMatchObject({ required: false, schema: { type: "integer", maximum: 10_000 } });
  expect(document.paths["/api/enforce"].post.requestBody.content["application/json"].schema.type).toBe("array");
});

test("every reference resolves, and only public routes go without a credential", () => {
  const references = [...JSON.stringify(document).matchAll(/"\$ref":"#\/([^"]+)"/g)].map(([, path]) => path);
  expect(references).not.toEqual([]);
  for (const path of new Set(references)) expect(document).toHaveProperty(path.split("/"));
  expect(document.paths["/api/health"].get.security).toEqual([]);
  expect(document.paths["/api/get-users"].get.security).toBeUndefined();
});

test("the reference page shows every operation, and keeps text as text", async () => {
  const { response } = await call(undefined, "/api/docs");
  expect(response.headers["content-type"]).toContain("text/html");
  for (const { operationId } of operations) expect(response.body).toContain(`id="${operationId}"`);
  for (const field of ["modelText", "customAuthUrl"]) expect(response.body).toContain(`<code>${field}</code>`);
  expect(referencePage({ info: { title: "<b>", description: "" }, paths: {} })).not.toContain("<b>");
});
