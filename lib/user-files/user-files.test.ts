import { parse } from "csv-parse/sync";
import { text } from "node:stream/consumers";
import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { createGroup } from "@/lib/groups/write-groups";
import { getFile, saveFile } from "@/lib/job-runs/files";
import { getUserBy } from "@/lib/users/read-users";
import { createUser } from "@/lib/users/write-users";
import { openInstance } from "@/test/instance";
import { exportUsersJob } from "./export-users";
import { importUsers } from "./import-users";

const { ctx, addOrg, addUser, close } = await openInstance();
afterAll(close);

const quiet = () => {};
const find = (org, name) => getUserBy(ctx, system, org.id, "name", name);
const contentOf = async ({ file }, actor = system) => text((await getFile(ctx, actor, file.id)).read());
const problems = ({ data }) => data.rows.filter((row) => row.problem).map(({ id, problem }) => `${id} ${problem}`);

async function run(org, csv, { actor = system, ...options } = {}) {
  const input = {
    orgId: org.id,
    fileId: await saveFile(ctx, actor, [csv]),
    existing: "skip",
    dryRun: false,
    ...options,
  };
  return importUsers(ctx, actor, input, quiet);
}

test("the preview foretells the import, bad rows are named, and a second run adds nobody", async () => {
  const org = await addOrg("rows");
  await addUser(org, "taken");
  const csv = [
    "Username,Email,Phone,Active,Groups,Password",
    "ana,Ana@example.com,+49 30 1,no,,plum-harbour-19-kite",
    ",ben.example.com,,,,plum-harbour-20-kite",
    ",ANA@example.com",
    "taken,other@example.com",
    "cara,,4.91511E+12",
    "dev,,,maybe",
    "eve,,,,sales",
    "fay,,,,,,plum-harbour-21-kite",
    "gus,,,,,password123",
  ].join("\n");
  const preview = await run(org, csv, { dryRun: true });
  await expect(find(org, "ana")).rejects.toMatchObject({ code: "user.not_found" });
  const result = await run(org, csv);

  expect(result.summary).toBe("Added 1 user. 8 rows have problems and are left out.");
  expect(await find(org, "ana")).toMatchObject({ email: "ana@example.com", disabled: true, hasPassword: true });
  expect(problems(result)).toEqual(
    [
      /^3 Email: /,
      /^4 Row 2 already/,
      /^5 .*someone with another email/,
      /^6 Phone: .*rounded/,
      /^7 Active: write yes or no/,
      /^8 .*no group "sales"/,
      /^9 .*more cells/,
      /^10 .*password/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(problems(preview)).toEqual(problems(result));
  expect(JSON.stringify(preview) + (await contentOf(result))).not.toContain("plum");
  expect((await run(org, csv)).data.counts).toEqual({ add: 0, update: 0, skip: 1, fail: 8 });

  await run(org, (await contentOf(result)).replace("ben.example", "ben@example"));
  expect(await find(org, "ben")).toMatchObject({ email: "ben@example.com" });
});

test("a mapping needs a way to name people, and each field once", async () => {
  const org = await addOrg("mapping");
  const csv = "Who,Team\nana,sales";
  expect((await run(org, csv, { dryRun: true })).data.mappingProblem).toContain("email or the username");
  await expect(run(org, csv, { mapping: ["name", "name"] })).rejects.toThrow("Two columns");
  await run(org, csv, { mapping: ["name", "property"] });
  expect((await find(org, "ana")).properties).toEqual({ Team: "sales" });
});

test("an update keeps what the file leaves out, and stays within the importer's rights", async () => {
  const org = await addOrg("updates");
  await createGroup(ctx, system, { orgId: org.id, name: "sales" });
  const { actor } = await addUser(org, "manager", { roles: ["user-manager"] });
  await addUser(org, "boss", { roles: ["admin"] });
  await addUser(org, "ana", { phone: "1", properties: { desk: "4" } });
  const csv = "Username,Phone,property:team,Groups,Password\nana,,red,,plum-harbour-19-kite\nboss,2\nben,,,sales";
  for (const dryRun of [true, false]) {
    expect((await run(org, csv, { actor, existing: "update", dryRun })).data.counts).toEqual({
      add: 0,
      update: 1,
      skip: 0,
      fail: 2,
    });
  }
  expect(await find(org, "ana")).toMatchObject({
    phone: "1",
    properties: { desk: "4", team: "red" },
    hasPassword: false,
  });
  expect(await find(org, "boss")).toMatchObject({ phone: "" });
  await expect(run(await addOrg("other"), csv, { actor })).rejects.toMatchObject({ code: "access.denied" });
});

test("an export stays text in a spreadsheet, and imports back as the same people", async () => {
  const [from, to] = [await addOrg("from"), await addOrg("to")];
  const group = await createGroup(ctx, system, { orgId: from.id, name: "sales" });
  await createGroup(ctx, system, { orgId: to.id, name: "sales" });
  const people = [
    {
      name: "007",
      displayName: '=SUM(1;2), "Zoë"',
      phone: "+49 30 1",
      disabled: true,
      properties: { phone: "0123\n4" },
    },
    { name: "ana", displayName: "'@ana", email: "ana@example.com", emailVerified: true },
  ];
  for (const person of people) await createUser(ctx, system, { ...person, orgId: from.id, groupIds: [group.id] });

  const csv = await contentOf(await exportUsersJob.run(ctx, system, { orgId: from.id }, quiet));
  expect(parse(csv, { bom: true })[1].slice(0, 4)).toEqual(["'007", "", `'=SUM(1;2), "Zoë"`, "'+49 30 1"]);
  expect((await run(from, csv, { existing: "update" })).data.counts).toMatchObject({ skip: 2 });
  await run(to, csv);
  for (const person of people) expect(await find(to, person.name)).toMatchObject({ ...person, groups: ["sales"] });
});
