import { eq } from "drizzle-orm";
import { onTestFinished } from "vitest";
import { applications, auditEvents, consoleGrants, organizations, users } from "@/db/schema";
import { applicationActor } from "@/lib/applications/clients";
import { parseConfig } from "@/lib/config";
import { createContext } from "@/lib/context";
import { findSession } from "@/lib/sessions/find-session";
import { openSession } from "@/lib/sessions/open-session";
import { prepareInstance } from "@/lib/setup/prepare-instance";
import { insertDefaultKey } from "@/lib/signing-keys/insert-key";
import { makeMaterial } from "@/lib/signing-keys/material";
import { randomToken } from "@/lib/tokens";
import { buildApi } from "@/server/api";
import { createLog } from "@/server/log";
import { createTestDatabase, type TestDatabase } from "./database";
import { cheapKeys } from "./keys";

export const SECRET = "a secret for tests, and for nothing else";

export type Instance = Awaited<ReturnType<typeof openInstance>>;

/** A Gatehouse of its own for one test: real database, context and API, without pages or background services. */
export async function testInstance(env = {}) {
  const instance = await openInstance(env);
  onTestFinished(instance.close);
  return instance;
}

/** The same, for a whole file to share and close. Closing drops the database, even a `given` one. */
export async function openInstance(env = {}, given?: TestDatabase) {
  const database = given ?? (await createTestDatabase());
  const closers = [database.drop];
  let skew = 0;
  const logged = [];
  const generateKey = cheapKeys();

  /** One more node on this database. */
  async function addNode() {
    const ctx = await createContext({
      config: parseConfig(env),
      databaseUrl: database.url,
      secret: SECRET,
      log: createLog("debug", { write: (line) => logged.push(line) }),
      now: () => new Date(Date.now() + skew),
      generateKey,
    });
    const api = buildApi(ctx);
    closers.push(ctx.close, () => api.close());

    /** Calls the API as `who` (a user, an application, or nobody). With a body it is a POST. */
    async function call(who, url: string, body?, options = {}) {
      const response = await api.inject({
        method: body === undefined ? "GET" : "POST",
        url,
        body,
        ...options,
        headers: { ...who?.headers, ...options.headers },
      });
      const json = response.headers["content-type"]?.includes("json") ? response.json() : {};
      return { ...json, http: response.statusCode, response };
    }

    /** Runs a background service until the test ends. */
    async function run(service) {
      const running = await service.start(ctx);
      closers.push(() => running.stop());
      return running;
    }
    return { ctx, api, call, run };
  }

  const node = await addNode();
  const { ctx } = node;
  const printed = await prepareInstance(ctx, { demo: false });
  const [builtIn] = await ctx.db.select().from(organizations).where(eq(organizations.name, "built-in"));

  return {
    ...node,
    addNode,
    databaseUrl: database.url,
    builtIn,
    printed,
    logged,
    /** Moves the context's clock on. */
    advance: (ms: number) => void (skew += ms),
    events: () => ctx.db.select().from(auditEvents).orderBy(auditEvents.id),

    async addOrg(name: string) {
      const [org] = await ctx.db.insert(organizations).values({ name }).returning();
      await insertDefaultKey(ctx.db, org.id, await makeMaterial(ctx, name));
      return org;
    },

    /** A signed-in user, with the given console roles in their organization. */
    async addUser(org, name: string, { roles = [], password = undefined, ...fields } = {}) {
      const passwordHash = password && (await ctx.hasher.hash(password));
      const row = { orgId: org.id, name, email: `${name}@example.com`, passwordHash, ...fields };
      const [user] = await ctx.db.insert(users).values(row).returning();
      for (const role of roles) {
        await ctx.db.insert(consoleGrants).values({ userId: user.id, role, orgId: role === "owner" ? null : org.id });
      }
      const { cookie } = await openSession(ctx, ctx.db, { userId: user.id, methods: ["pwd"], ip: null, userAgent: "" });
      const signedIn = await findSession(ctx, cookie.value, null);
      return { ...user, actor: signedIn?.actor, headers: { cookie: `${cookie.name}=${cookie.value}` } };
    },

    async addApp(org, name: string, fields = {}) {
      const clientSecret = randomToken();
      const row = { orgId: org.id, name, clientId: `${name}-id`, sealedSecret: await ctx.vault.seal(clientSecret) };
      const [app] = await ctx.db
        .insert(applications)
        .values({ ...row, ...fields })
        .returning();
      const headers = { authorization: `Basic ${btoa(`${app.clientId}:${clientSecret}`)}` };
      return { ...app, clientSecret, actor: applicationActor(app, null), headers };
    },

    async close() {
      for (const close of closers.toReversed()) await close();
    },
  };
}
