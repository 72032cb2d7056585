import { execFile } from "node:child_process";
import { cp, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { projectRoot, spawnGatehouse } from "@/e2e/support/process";
import { system } from "@/lib/access/actor";
import { answerDevice } from "@/lib/oauth/devices";
import { createPermission, updatePermission } from "@/lib/permissions/write-permissions";
import { findSession } from "@/lib/sessions/find-session";
import { openOidc } from "./oidc";
import { makeTempFolder } from "./temp-folder";

const INSTALL_TIMEOUT_MS = 180_000;

let project;
let tarball;
let aloneWith;

/** Runs a program in the project, which is outside this repository and so cannot borrow its packages. */
async function run(program, args, cwd = project.path) {
  const { stdout } = await promisify(execFile)(program, args, { cwd }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** Installs the tarball, and resolves to the name of every package that the project then has. */
async function install() {
  const flags = ["--include=dev", "--prefer-offline", "--no-audit", "--no-fund"];
  await run("npm", ["install", `./${tarball.filename}`, ...flags]);
  const { packages } = JSON.parse(await readFile(path.join(project.path, "package-lock.json"), "utf8"));
  return Object.keys(packages).flatMap((folder) => folder.split("node_modules/").slice(1).slice(-1));
}

beforeAll(async () => {
  project = await makeTempFolder();
  const pack = ["pack", "--workspace", "guard", "--json", "--pack-destination", project.path];
  [tarball] = JSON.parse(await run("npm", pack, projectRoot));
  await writeFile(path.join(project.path, "package.json"), JSON.stringify({ type: "module" }));
  aloneWith = await install();
}, INSTALL_TIMEOUT_MS);

afterAll(() => project?.remove());

describe("the tarball, in an empty project", () => {
  test("brings no Next, PostgreSQL or server", () => {
    expect(aloneWith.toSorted()).toEqual(["@gatehouse/guard", "@standard-schema/spec", "cookie", "jose"]);
  });

  test("holds every entry point with its types, and no test", async () => {
    const files = tarball.files.map((file) => file.path);
    const { exports } = JSON.parse(await readFile(path.join(projectRoot, "guard/package.json"), "utf8"));
    const entries = Object.values(exports).map((entry) => path.posix.normalize(entry));
    const types = entries.map((entry) => entry.replace(/\.js$/, ".d.ts"));
    expect(files).toEqual(expect.arrayContaining([...entries, ...types, "LICENSE"]));
    expect(files.filter((file) => file.includes(".test."))).toEqual([]);
  });

  test("answers a web Request with no framework installed", async () => {
    const script = `
      import { createGuard } from "@gatehouse/guard";
      const enforcer = { enforce: async () => true };
      const guard = createGuard({ issuer: "http://127.0.0.1", audience: "shop", secret: "s".repeat(32), enforcer });
      console.log((await guard.check(new Request("http://127.0.0.1/items"))).response.status);`;
    expect(Number(await run(process.execPath, ["--input-type=module", "--eval", script]))).toBe(401);
  });
});

describe("the items service, built on the tarball", () => {
  let installed;

  beforeAll(async () => {
    await cp(path.join(projectRoot, "examples/items-service"), project.path, { recursive: true });
    installed = await install();
    // The build is strict, and checks the guard's declarations too.
    await run("npm", ["run", "build"]);
  }, INSTALL_TIMEOUT_MS);

  /** A Gatehouse set up as the example's README says, and the service in front of it. */
  async function scene() {
    const gatehouse = await openOidc();
    let closed;
    const stopGatehouse = () => (closed ??= gatehouse.close());
    onTestFinished(stopGatehouse);

    const { ctx, org } = gatehouse;
    const app = await gatehouse.addClient({ grantTypes: ["authorization_code", "device_code"] });
    async function person(name) {
      const user = await gatehouse.addUser(org, name);
      return { ...user, token: (await gatehouse.signIn(app, user)).access_token };
    }
    const [ana, maya] = [await person("ana"), await person("maya")];
    const permit = (name, people, resources, actions) =>
      createPermission(ctx, system, { orgId: org.id, name, userIds: people.map(({ id }) => id), resources, actions });
    await permit("read-items", [ana, maya], ["/items", "/items/:id"], ["GET"]);
    const deleting = await permit("delete-items", [maya], ["/items/:id"], ["DELETE"]);

    function start(script) {
      const client = { CLIENT_ID: app.clientId, CLIENT_SECRET: app.clientSecret };
      const env = { ...client, GATEHOUSE_URL: gatehouse.url, ORGANIZATION: org.name, PORT: "0" };
      const child = spawnGatehouse({ command: [process.execPath, script], cwd: project.path, env });
      onTestFinished(() => child.stop());
      return child;
    }
    const [, url] = await start("dist/server.js").waitForOutput(/ready at (\S+)\n/);

    async function send(who, method, route) {
      const response = await fetch(url + route, { method, headers: who && { authorization: `Bearer ${who.token}` } });
      return [response.status, await response.json()];
    }
    return { ctx, ana, maya, deleting, person, start, send, stopGatehouse };
  }

  const refused = (status, code) => [status, { code, message: expect.any(String) }];

  test("compiles with none of the guard's optional peers", () => {
    expect(installed).toContain("express");
    for (const name of ["next", "fastify", "casbin", "pg", "gatehouse"]) expect(installed).not.toContain(name);
  });

  test("Maya may delete an item, Ana may only read, and others may do neither", async () => {
    const { ana, maya, person, send } = await scene();
    expect(await send(undefined, "GET", "/items")).toEqual(refused(401, "token.missing"));
    expect(await send(undefined, "DELETE", "/items/1")).toEqual(refused(401, "token.missing"));
    expect(await send(await person("ben"), "GET", "/items")).toEqual(refused(403, "access.denied"));
    expect(await send(ana, "DELETE", "/items/1")).toEqual(refused(403, "access.denied"));
    expect(await send(ana, "GET", "/items/1")).toEqual([200, { id: "1", name: "Kettle" }]);

    expect(await send(maya, "DELETE", "/items/1")).toEqual([200, { id: "1", deletedBy: "acme/maya" }]);
    expect(await send(ana, "GET", "/items/1")).toEqual(refused(404, "item.not_found"));
    expect(await send(ana, "GET", "/items")).toMatchObject([200, [{ id: "2" }, { id: "3" }]]);
  });

  test("a permission switched off refuses the next request, and a stopped Gatehouse allows nothing", async () => {
    const { ctx, maya, deleting, send, stopGatehouse } = await scene();
    expect(await send(maya, "DELETE", "/items/1")).toMatchObject([200, { id: "1" }]);
    await updatePermission(ctx, system, deleting.id, { enabled: false });
    expect(await send(maya, "DELETE", "/items/2")).toEqual(refused(403, "access.denied"));
    expect(await send(maya, "GET", "/items/2")).toMatchObject([200, { id: "2" }]);

    await stopGatehouse();
    expect(await send(maya, "GET", "/items/2")).toEqual(refused(503, "guard.unavailable"));
  });

  test("get-token prints a token that the service takes", async () => {
    const { ctx, ana, start, send } = await scene();
    const command = start("dist/get-token.js");
    const [, code] = await command.waitForOutput(/and enter (\S+)\n/);
    await answerDevice(ctx, await findSession(ctx, ana.headers.cookie.split("=")[1], null), code, true);
    const [, token] = await command.waitForOutput(/^(eyJ\S+)\n/m);
    expect(await send({ token }, "GET", "/items/1")).toEqual([200, { id: "1", name: "Kettle" }]);
  });
});
