import { expect, expectAccessible, screenshots, test } from "./support";
import { query, signInToNewOrganization } from "./support/seed";

test("someone ends a device and an application, then confirms an application's sign-out", async ({
  page,
  instance,
}) => {
  const { org, user, post } = await signInToNewOrganization(page, instance, "admin");
  // Another origin, which this instance answers too.
  const back = `${instance.url.replace("localhost", "127.0.0.1")}/api/health`;
  const wiki = { name: `wiki-${org.name}`, clientId: `id-${org.name}`, displayName: "Wiki", redirectUris: [back] };
  await post("add-application", { owner: "admin", organization: org.name, ...wiki });
  await query(
    instance,
    `insert into token_grants (id, user_id, application_id, session_id, scopes, created_at, last_used_at, expires_at)
     select s.id, s.user_id, a.id, s.id, '{openid,profile,email}', now(), now(), s.expires_at
     from sessions s, applications a where s.user_id = $1 and a.name = $2`,
    [user.id, wiki.name],
  );
  await query(
    instance,
    `insert into sessions (user_id, ip, user_agent, authenticated_at, created_at, last_seen_at, expires_at)
     values ($1, '192.0.2.7', $2, now(), now(), now(), now() + '1 hour')`,
    [user.id, "Mozilla/5.0 (Android 14; Mobile; rv:128.0) Gecko/128.0 Firefox/128.0"],
  );
  const confirm = (name: string) => page.getByRole("alertdialog").getByRole("button", { name }).click();

  await page.goto("/account");
  await expect(page.getByText("This device")).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, "account-sessions");
  await page.getByRole("button", { name: "Sign out Firefox on Android" }).click();
  await confirm("Sign out");
  await expect(page.getByText("192.0.2.7")).toBeHidden();

  await page.goto(`/admin/users/${user.id}`);
  await page.getByRole("link", { name: "Sessions" }).click();
  await expect(page.getByText("This device")).toBeVisible();
  await screenshots(page, "user-sessions");
  await page.getByRole("button", { name: "Disconnect Wiki" }).click();
  await confirm("Disconnect");
  await expect(page.getByText("None yet.")).toBeVisible();

  const state = "/back?next&key=a+b#top%7B";
  const logout = (uri: string) =>
    page.goto(`/api/logout?${new URLSearchParams({ client_id: wiki.clientId, post_logout_redirect_uri: uri, state })}`);
  await logout(back);
  await expect(page.getByText("You are signed in as ana@example.com.")).toBeVisible();
  await screenshots(page, "sign-out");
  await page.getByRole("button", { name: "Sign out" }).click();
  await expect(page).toHaveURL(`${back}?state=${encodeURIComponent(state)}`);

  await logout(`${back}/other`);
  await expect(page.getByRole("heading", { name: "You are signed out" })).toBeVisible();
  await expect(page.getByText(`${back}/other is not one of`)).toBeVisible();
  await screenshots(page, "signed-out");
});
