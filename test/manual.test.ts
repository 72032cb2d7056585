import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const root = path.resolve(import.meta.dirname, "..");
const pagesIn = (folder) =>
  readdirSync(path.join(root, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => path.join(folder, name));
const examples = readdirSync(path.join(root, "examples")).map((name) => `examples/${name}`);
const prose = (page) => readFileSync(path.join(root, page), "utf8").replace(/^ *```[^]*?^ *```/gm, "");

function linksOf(page) {
  const targets = [...prose(page).matchAll(/\]\(([^)\s:]+)\)/g)].map(([, target]) => target.split("#"));
  return targets.map(([file, anchor]) => ({ page, file: file ? path.join(path.dirname(page), file) : page, anchor }));
}

/** As GitHub names them. */
function anchorsOf(page) {
  const headings = [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));
}

test("every link in the manual leads somewhere", () => {
  const links = [".", "docs", "guard", ...examples].flatMap(pagesIn).flatMap(linksOf);
  const broken = links.filter(
    ({ file, anchor }) => !existsSync(path.join(root, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  const listed = linksOf("README.md").map(({ file }) => file);
  expect(pagesIn("docs").filter((page) => !listed.includes(page))).toEqual([]);
});
