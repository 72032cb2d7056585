import type { Context } from "@/lib/context";
import { errorCode } from "@/lib/instance/startup-error";
import { applyFiles } from "./apply-files";
import { removeStatic } from "./remove-static";
import { scanFolder, type PolicyFiles } from "./scan-folder";
import { storedNames, type StaticName } from "./stored";

/** The cause of a problem can go without a file changing, as when the organization is added. */
const RETRY_MS = 30_000;

interface Attempt extends StaticName {
  /** Of the files that were tried. Absent when there were none. */
  stamp: string | undefined;
  problem?: string | undefined;
  at: number;
}

/** This node's view of the folder. It acts only on what it sees change, so nodes whose copies differ do not fight. */
export class PolicyFolder {
  readonly #ctx: Context;
  readonly #root: string;
  readonly #attempts = new Map<string, Attempt>();
  #lastScan: Map<string, PolicyFiles> | undefined;
  #trouble: string | undefined;

  constructor(ctx: Context, root: string) {
    this.#ctx = ctx;
    this.#root = root;
  }

  get problems(): string[] {
    return [this.#trouble, ...[...this.#attempts.values()].map(({ problem }) => problem)].flatMap((text) => text ?? []);
  }

  /** After the first call, a change counts once two calls in a row see it, so a save in progress is left to finish. */
  async check(): Promise<void> {
    try {
      await this.#check();
      this.#trouble = undefined;
    } catch (err) {
      const trouble = `${this.#root} could not be loaded (${errorCode(err) ?? "see the log"}). Its rules stay as they were.`;
      if (trouble !== this.#trouble) this.#ctx.log.error({ err }, trouble);
      this.#trouble = trouble;
    }
  }

  async #check(): Promise<void> {
    const scan = await scanFolder(this.#root);
    const previous = this.#lastScan ?? scan;
    if (!this.#lastScan) {
      // Files may have been removed while no node was running.
      for (const id of await storedNames(this.#ctx.db)) {
        this.#attempts.set(`${id.orgName}/${id.name}`, { ...id, stamp: "", at: 0 });
      }
    }
    this.#lastScan = scan;

    for (const [key, id] of new Map<string, StaticName>([...this.#attempts, ...scan])) {
      const files = scan.get(key);
      const stamp = files?.stamp;
      const last = this.#attempts.get(key);
      const at = this.#ctx.now().getTime();
      const due = !last || last.stamp !== stamp || (last.problem !== undefined && at - last.at >= RETRY_MS);
      if (!due || previous.get(key)?.stamp !== stamp) continue;

      const problem = await this.#sync(id, files).catch((err: unknown) => {
        this.#ctx.log.error({ err }, `Static policy ${key} could not be stored`);
        return `${key} could not be stored. It will be tried again.`;
      });
      if (problem === undefined) this.#ctx.log.info(`Static policy ${key} is ${files ? "loaded" : "removed"}`);
      else if (problem !== last?.problem) this.#ctx.log.warn(`Static policy ${key} has a problem. ${problem}`);
      if (files || problem) this.#attempts.set(key, { orgName: id.orgName, name: id.name, stamp, problem, at });
      else this.#attempts.delete(key);
    }
  }

  async #sync(id: StaticName, files: PolicyFiles | undefined): Promise<string | undefined> {
    const leftover = files?.conf.length ? undefined : await removeStatic(this.#ctx, id);
    return leftover ?? (files && applyFiles(this.#ctx, this.#root, files));
  }
}
