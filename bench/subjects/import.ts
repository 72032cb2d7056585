import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { createHasher } from "@/lib/passwords/hasher";
import { startGatehouse } from "../harness/gatehouse";
import { takeTurns } from "../harness/measure";
import { SCALE } from "../harness/people";
import type { Comparison } from "../harness/report";

const PASSWORD = "correct-horse";
const BCRYPT = "$2a$10$abcdefghijklmnopqrstuuf4yQswfQRuOxajohDXdzREFVDuc.Vdy";

function initData(count: number, argon2id: string): string {
  const users = Array.from({ length: count }, (_, n) => ({
    ...{ owner: "acme", name: `user${n}`, id: randomUUID(), email: `user${n}@example.com`, displayName: `User ${n}` },
    ...(n % 2 ? { passwordType: "bcrypt", password: BCRYPT } : { passwordType: "argon2id", password: argon2id }),
    groups: ["acme/staff"],
  }));
  return JSON.stringify({
    organizations: [{ name: "acme" }],
    applications: [{ name: "bench", organization: "acme" }],
    groups: [{ owner: "acme", name: "staff" }],
    users,
  });
}

/** The milliseconds that `gatehouse import` takes, into a new instance whose server is running. */
async function importing(count: number, argon2id: string): Promise<number> {
  const gatehouse = await startGatehouse();
  try {
    const file = path.join(gatehouse.dataDir, "init_data.json");
    await writeFile(file, initData(count, argon2id));
    const env = { PATH: process.env.PATH, NODE_ENV: "production", GATEHOUSE_DATA_DIR: gatehouse.dataDir } as const;
    const start = performance.now();
    await promisify(execFile)(process.execPath, ["dist/gatehouse.js", "import", file], { env });
    const took = performance.now() - start;

    const login = { type: "login", organization: "acme", username: `user${count - 1}`, password: PASSWORD };
    await gatehouse.post("/api/login", { ...login, application: "bench" });
    return took;
  } finally {
    await gatehouse.stop();
  }
}

export default async function* importUsers(): AsyncGenerator<Comparison> {
  const hash = await (await createHasher()).hash(PASSWORD);
  const [many, few] = [100_000 * SCALE, 10_000 * SCALE];
  const [ours, value] = await takeTurns(
    1,
    () => importing(many, hash),
    () => importing(few, hash),
  );
  const measure = `Importing ${many.toLocaleString("en")} users with ready hashes`;
  yield { measure, unit: "ms", ours, peer: { name: `${few.toLocaleString("en")} users`, value }, bar: { costs: 12 } };
}
