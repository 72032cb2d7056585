import * as client from "openid-client";
import { expect, onTestFinished, test } from "vitest";
import { openOidc } from "../oidc";
import { holderOf, login, PASSWORD } from "../portal";

test("no credential reaches the log, when requests succeed, are refused, or fail in the database", async () => {
  const oidc = await openOidc({ GATEHOUSE_LOG_LEVEL: "debug" });
  onTestFinished(oidc.close);
  const { ctx, call, logged } = oidc;
  const app = await oidc.addClient({ allowSignIn: true, allowPassword: true, apiAccess: "manage" });
  const ana = await oidc.addPerson({ password: PASSWORD });
  const account = { organization: "acme", application: app.name, username: ana.name };
  const [wrong, chosen] = ["a-wrong-password-typed", "a-newly-chosen-password"];

  const browser = holderOf(await login(oidc, account));
  const tokens = await oidc.signIn(app, browser, { scope: "openid offline_access" });
  async function useEverything(newUser: string) {
    await login(oidc, account);
    await login(oidc, { ...account, password: wrong });
    await call(undefined, "/api/login", `{"password":"${wrong}`);
    await call(undefined, `/api/userinfo?accessToken=${tokens.access_token}`);
    await call(undefined, `/api/nothing?clientSecret=${app.clientSecret}`);
    await call(app, "/api/add-user", { owner: "acme", name: newUser, password: chosen });
    await oidc.authorize(app, browser);
    await client.refreshTokenGrant(app.config, tokens.refresh_token).catch((refusal) => refusal);
  }
  await useEverything("ben");

  // PostgreSQL quotes the whole row that breaks a constraint, and Drizzle the statement's values.
  for (const table of ["users", "sessions", "audit_events"]) {
    await ctx.pool.query(`alter table ${table} add constraint broken check (false) not valid`);
  }
  await useEverything("cy");

  const log = logged.join("");
  expect(log).toMatch(/insert into \\"users\\".*violates check constraint/);
  const { access_token, refresh_token, id_token } = tokens;
  const cookie = browser.headers.cookie.split(/[=;]/)[1];
  const basic = app.headers.authorization.split(" ")[1];
  const secrets = [PASSWORD, wrong, chosen, "$argon2", cookie, app.clientSecret, basic];
  for (const secret of [...secrets, access_token, refresh_token, id_token]) expect(log).not.toContain(secret);
});
