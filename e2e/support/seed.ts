import { randomBytes } from "node:crypto";
import type { Page } from "@playwright/test";
import pg from "pg";
import { createSessionCookie } from "../../lib/sessions/cookie";
import type { Instance } from "./instance";

export async function query(instance: Instance, text: string, values: unknown[] = []) {
  const client = new pg.Client(instance.env.DATABASE_URL);
  await client.connect();
  return client
    .query(text, values)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

/** Signs `page` in as "Ana Ruiz", the only user of a new organization, so that counts and logs are the test's own. */
export async function signInToNewOrganization(page: Page, instance: Instance, role?: string) {
  const name = `org-${randomBytes(3).toString("hex")}`;
  const insert = async (text: string, values: unknown[]) =>
    (await query(instance, `insert into ${text} returning *`, values))[0];
  const org = await insert("organizations (name) values ($1)", [name]);
  const user = await insert(
    "users (org_id, name, display_name, email) values ($1, 'ana', 'Ana Ruiz', 'ana@example.com')",
    [org.id],
  );
  if (role)
    await insert("console_grants (user_id, role, org_id) values ($1, $2, $3)", [
      user.id,
      role,
      role === "owner" ? null : org.id,
    ]);
  const session = await insert(
    "sessions (user_id, authenticated_at, created_at, last_seen_at, expires_at) values ($1, now(), now(), now(), now() + '1 hour')",
    [user.id],
  );
  const cookie = await createSessionCookie(instance.url, instance.env.GATEHOUSE_SECRET).issue(session.id, 3600);
  await page.context().addCookies([{ name: cookie.name, value: cookie.value, url: instance.url }]);

  /** Calls the API as that user, and fails unless it succeeds. */
  async function post(route: string, data: object) {
    const response = await page.request.post(`${instance.url}/api/${route}`, {
      data,
      headers: { origin: instance.url },
    });
    const reply = await response.json();
    if (reply.status !== "ok") throw new Error(`${route}: ${reply.msg}`);
  }
  return { org, user, post };
}
