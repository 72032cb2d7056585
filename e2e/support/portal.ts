import type { Page } from "@playwright/test";

export const passwordField = (page: Page) => page.getByLabel("Password", { exact: true });

/** The form's own alert. Next keeps another outside `main`, to announce navigations. */
export const alertOf = (page: Page) => page.getByRole("main").getByRole("alert");

/** Submits the sign-in form that `page` shows. */
export async function signIn(page: Page, { email, password }: { email: string; password: string }) {
  await page.getByLabel("Email or username").fill(email);
  await passwordField(page).fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

/** Submits the sign-up or setup form that `page` shows. */
export async function createAccount(page: Page, person: { name: string; email: string; password: string }) {
  await page.getByLabel("Name", { exact: true }).fill(person.name);
  await page.getByLabel("Email", { exact: true }).fill(person.email);
  await passwordField(page).fill(person.password);
  await page.getByRole("button", { name: /^Create/ }).click();
}
