import { verify } from "@node-rs/argon2";
import { createHasher } from "@/lib/passwords/hasher";
import { startGatehouse } from "../harness/gatehouse";
import { repliesPerSecond, type Call } from "../harness/http-load";
import { takeTurns } from "../harness/measure";
import { addPeople, loginOf } from "../harness/people";
import type { Comparison } from "../harness/report";

const LOAD = { seconds: 2, connections: 8 };

async function checksPerSecond(hash: string, password: string): Promise<number> {
  const start = performance.now();
  let checks = 0;
  async function keepChecking(): Promise<void> {
    for (; performance.now() - start < LOAD.seconds * 1000; checks++) {
      if (!(await verify(hash, password))) throw new Error("argon2id refused the right password.");
    }
  }
  await Promise.all(Array.from({ length: LOAD.connections }, keepChecking));
  return (checks * 1000) / (performance.now() - start);
}

export default async function* signIn(): AsyncGenerator<Comparison> {
  // A hash carries its cost, so the bare library does the same work as the server.
  const password = "a password to measure with";
  const hash = await (await createHasher()).hash(password);
  const gatehouse = await startGatehouse();
  try {
    const logins = (await addPeople(gatehouse, 2 * LOAD.connections)).map((person): Call => {
      const answer = `"data":"acme/${person.name}"`;
      const [headers, body] = [{ "content-type": "application/json" }, JSON.stringify(loginOf(person))];
      return { path: "/api/login", headers, body, accepts: (reply) => reply.includes(answer) };
    });
    const sides = [() => repliesPerSecond(gatehouse, logins, LOAD), () => checksPerSecond(hash, password)] as const;

    await takeTurns(2, ...sides);
    const [ours, value] = await takeTurns(5, ...sides);
    const measure = "Password sign-in";
    yield { measure, unit: "per second", ours, peer: { name: "argon2id alone", value }, bar: { better: 0.7 } };
  } finally {
    await gatehouse.stop();
  }
}
