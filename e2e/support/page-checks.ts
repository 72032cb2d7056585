import path from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

/** Fails if axe finds anything serious or critical on the page as it stands. */
export async function expectAccessible(page: Page) {
  // Next streams the title in after the body, and contrast cannot be judged halfway through a fade.
  await expect(page).toHaveTitle(/\S/);
  await page.evaluate(() => {
    const finite = document.getAnimations().filter((each) => each.effect?.getComputedTiming().endTime !== Infinity);
    for (const animation of finite) animation.finish();
  });
  const { violations } = await new AxeBuilder({ page }).analyze();
  const findings = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
  expect(findings, `accessibility of ${page.url()}`).toEqual([]);
}

const screens = { desktop: { width: 1280, height: 800 }, phone: { width: 390, height: 844 } };

/** Saves NAME-desktop.png and NAME-phone.png in the folder that SCREENSHOT_DIR names, if it is set. */
export async function screenshots(page: Page, name: string) {
  const folder = process.env.SCREENSHOT_DIR;
  if (!folder) return;
  const original = page.viewportSize();
  for (const [screen, size] of Object.entries(screens)) {
    await page.setViewportSize(size);
    // Sticky parts are drawn where the page is scrolled to.
    await page.evaluate(() => window.scrollTo(0, 0));
    await page.screenshot({ path: path.join(folder, `${name}-${screen}.png`), fullPage: true, animations: "disabled" });
  }
  if (original) await page.setViewportSize(original);
}

/** Both of the above. */
export async function look(page: Page, name: string) {
  await expectAccessible(page);
  await screenshots(page, name);
}
