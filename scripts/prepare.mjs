// npm runs this before it packs the project, which it also does to install from git, and after a checkout's own install.
import { lstatSync, mkdirSync, readlinkSync, realpathSync, unlinkSync } from "node:fs";
import path from "node:path";
import { ensureBuilt, ensureInstalled, readJson, root } from "./project.mjs";

const { npm_command: command, npm_config_local_prefix: project = root, npm_config_global_prefix: prefix } = process.env;

/**
 * To install from git with -g, npm runs a second install in its temporary clone. That one inherits -g and links the
 * clone into the global folder, so the package would be unpacked through the link and deleted with the clone.
 *
 * Dependencies unpacked meanwhile would be lost too. `bundleDependencies` in package.json is there to prevent that:
 * npm finishes a package that bundles anything before it starts on the others.
 */
function replaceLinkToClone() {
  const installed = path.join(prefix, "lib", "node_modules", readJson(path.join(root, "package.json")).name);
  if (!lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (path.resolve(realpathSync(path.dirname(installed)), readlinkSync(installed)) !== path.resolve(root)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

const packing = command === "pack" || command === "publish";
const installingElsewhere = path.resolve(project) !== path.resolve(root);
const inTemporaryClone = path.basename(root).startsWith("git-clone");

if (packing || installingElsewhere) {
  if (inTemporaryClone && prefix) replaceLinkToClone();
  await ensureInstalled();
  await ensureBuilt();
}
