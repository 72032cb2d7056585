import { randomUUID } from "node:crypto";
import { addApplication, type Gatehouse } from "./gatehouse";

/** `BENCH_SCALE=0.1` tries the subjects with many users at a tenth of their size. */
export const SCALE = Number(process.env.BENCH_SCALE ?? 1);

export interface Person {
  name: string;
  email: string;
  password: string;
}

/** Adds the organization `acme`, its application, and users who each hold a role with a permission. */
export async function addPeople(gatehouse: Gatehouse, count: number): Promise<Person[]> {
  const owner = "acme";
  await gatehouse.post("/api/add-organization", { owner: "admin", name: owner });
  await addApplication(gatehouse, owner, {});
  const people = Array.from({ length: count }, (_, n) => {
    return { name: `user${n}`, email: `user${n}@example.com`, password: randomUUID() };
  });
  for (const person of people) await gatehouse.post("/api/add-user", { owner, ...person });

  const users = people.map(({ name }) => `${owner}/${name}`);
  await gatehouse.post("/api/add-role", { owner, name: "staff", users, isEnabled: true });
  const grant = { roles: ["acme/staff"], resources: ["reports"], actions: ["read"], effect: "Allow" };
  await gatehouse.post("/api/add-permission", { owner, name: "read-reports", ...grant, isEnabled: true });
  return people;
}

/** The body of `/api/login`. */
export function loginOf({ name, password }: Person): object {
  return { type: "login", organization: "acme", application: "bench", username: name, password };
}
