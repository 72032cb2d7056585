import { randomBytes } from "node:crypto";
import { hash } from "@node-rs/argon2";
import type { Page } from "@playwright/test";
import { expect, expectAccessible, screenshots, test, type Instance } from "./support";
import { alertOf, signIn } from "./support/portal";
import { query } from "./support/seed";

const ana = { email: "ana@example.com", password: "a password of her own" };
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const accountHeading = (page: Page) => page.getByRole("heading", { name: "Ana Ruiz" });

/** Resolves to the sign-in page of a new organization, in which Ana has a password. */
async function newPortal(instance: Instance, twoStepRequiredOf = "nobody") {
  const name = `org-${randomBytes(3).toString("hex")}`;
  await query(
    instance,
    `with org as (insert into organizations (name, two_step_required_of) values ($1, $2) returning id),
     app as (insert into applications (org_id, name, client_id, sealed_secret) select id, $1, $1, '' from org)
     insert into users (org_id, name, display_name, email, password_hash) select id, 'ana', 'Ana Ruiz', $3, $4 from org`,
    [name, twoStepRequiredOf, ana.email, await hash(ana.password)],
  );
  return `/?application=${name}`;
}

async function addAuthenticator(page: Page) {
  const cdp = await page.context().newCDPSession(page);
  await cdp.send("WebAuthn.enable");
  const { authenticatorId } = await cdp.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  return {
    unlocks: (isUserVerified: boolean) => cdp.send("WebAuthn.setUserVerified", { authenticatorId, isUserVerified }),
  };
}

/** The virtual authenticator accepts an autofill offer at once, so the other ways need a browser without one. */
const withoutAutofill = (page: Page) =>
  page.addInitScript(() => (PublicKeyCredential.isConditionalMediationAvailable = async () => false));

async function signOut(page: Page, portal: string) {
  await page.context().clearCookies();
  await page.goto(portal);
}

test("someone adds a passkey, signs in with it in each way, then renames and removes it", async ({
  page,
  instance,
}) => {
  const portal = await newPortal(instance);
  const authenticator = await addAuthenticator(page);
  await page.goto(portal);
  await expect(page.getByLabel("Email or username")).toHaveAttribute("autocomplete", "username webauthn");
  await signIn(page, ana);

  await button(page, "Add a passkey").click();
  await page.getByLabel("Passkey name").fill("Work laptop");
  await button(page, "Create passkey").click();
  await expect(page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem")).toHaveCount(10);
  await expectAccessible(page);
  await screenshots(page, "passkey-added");
  await button(page, "Done").click();

  await button(page, "Add a passkey").click();
  await button(page, "Create passkey").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("already has a passkey");

  await test.step("from the field's autofill", async () => {
    await signOut(page, portal);
    await expect(accountHeading(page)).toBeVisible();
  });

  await withoutAutofill(page);
  await test.step("by the button, after a failed unlock", async () => {
    await signOut(page, portal);
    await authenticator.unlocks(false);
    await button(page, "Use a passkey").click();
    await expect(alertOf(page)).toContainText("cancelled or timed out");
    await expectAccessible(page);
    await screenshots(page, "passkey-sign-in");
    await authenticator.unlocks(true);
    await button(page, "Use a passkey").click();
    await expect(accountHeading(page)).toBeVisible();
  });

  await test.step("after the password", async () => {
    await signOut(page, portal);
    await signIn(page, ana);
    await expect(page).toHaveURL(/\/two-step/);
    await screenshots(page, "passkey-step");
    await button(page, "Use a passkey").click();
    await expect(accountHeading(page)).toBeVisible();
  });

  await button(page, "Rename Work laptop").click();
  await page.getByLabel("Passkey name").fill("Old laptop");
  await button(page, "Rename").click();
  await expect(button(page, "Remove Old laptop")).toBeVisible();
  await screenshots(page, "passkey-account");
  await button(page, "Remove Old laptop").click();
  await button(page, "Remove passkey").click();
  await expect(page.getByText("You have no passkeys.")).toBeVisible();

  await signOut(page, portal);
  await button(page, "Use a passkey").click();
  await expect(alertOf(page)).toContainText("not registered here");
});

test("someone who must have a second step enrols a passkey", async ({ page, instance }) => {
  await addAuthenticator(page);
  await withoutAutofill(page);
  await page.goto(await newPortal(instance, "everyone"));
  await signIn(page, ana);
  await expect(page).toHaveURL(/\/two-step\/enrol/);
  await page.getByRole("link", { name: /passkey/i }).click();
  await expect(page.getByLabel("Passkey name")).toBeVisible();
  await screenshots(page, "passkey-enrol");
  await button(page, "Create passkey").click();
  await expect(page.getByRole("list", { name: "Recovery codes" })).toBeVisible();
  await button(page, "Continue").click();
  await expect(button(page, "Remove Passkey")).toBeVisible();
});
