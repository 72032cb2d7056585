import { readFile } from "node:fs/promises";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { eventsByGroup } from "./events";
import { snapshot, withoutSecrets } from "./snapshot";

test("the manual lists the catalogue", async () => {
  const file = path.join(import.meta.dirname, "../../docs/events.md");
  const [prose] = (await readFile(file, "utf8")).split("## Catalogue");
  const tables = eventsByGroup.flatMap(({ group, events }) => [
    `\n### ${group}\n\n| Event | When |\n| - | - |`,
    ...events.map(({ name, description, optIn }) => `| \`${name}\` | ${description}${optIn ? " Opt-in." : ""} |`),
  ]);
  const page = `${prose}## Catalogue\n${tables.join("\n")}`;
  await expect(await format(page, { ...(await resolveConfig(file)), filepath: file })).toMatchFileSnapshot(file);
});

test("secrets are hidden at any depth, and switches named like them are not", () => {
  const fields = {
    passwordHash: "h",
    sealedKey: "s",
    allowPassword: true,
    properties: { accessToken: "t", desk: "4" },
  };
  const open = { allowPassword: true, properties: { accessToken: "***", desk: "4" } };
  expect(withoutSecrets(fields)).toEqual(open);
  expect(snapshot(undefined, fields).after).toEqual({ ...open, passwordHash: "***", sealedKey: "***" });
});
