import { randomBytes } from "node:crypto";
import { test as base, type BrowserContext, type BrowserContextOptions, type Page } from "@playwright/test";
import { startMailbox, type Mailbox } from "../../test/smtp";
import { launchInstance, owner, type Instance } from "./instance";
import type { ProcessOptions } from "./process";

export { expect } from "@playwright/test";
export { button, pick, tab } from "./controls";
export { noAdmin, type Instance } from "./instance";
export { expectAccessible, look, screenshots } from "./page-checks";

interface WorkerFixtures {
  mailbox: Mailbox;
  /** The instance at `baseURL`. A worker's tests share it, so each makes its own people and names. */
  instance: Instance;
  owner: typeof owner;
}

interface TestFixtures {
  /** Where this test's requests appear to come from, so that no test is throttled for another's failures. */
  clientAddress: string;
  /** A page in a separate browser profile: another person, or another device. */
  newPage(options?: BrowserContextOptions): Promise<Page>;
  /** Starts a further instance for this test alone, and waits until it serves. */
  startInstance(options?: ProcessOptions): Promise<Instance>;
  /** The same without waiting, for a start that should fail. */
  launch(options?: ProcessOptions): Promise<Instance>;
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern. */
export const test = base.extend<TestFixtures, WorkerFixtures>({
  owner: [owner, { scope: "worker" }],
  mailbox: [
    async ({}, use) => {
      const mailbox = await startMailbox();
      await use(mailbox);
      await mailbox.close();
    },
    { scope: "worker" },
  ],
  instance: [
    async ({ mailbox }, use) => {
      const instance = await launchInstance(mailbox);
      await instance.ready().then(use).finally(instance.dispose);
    },
    { scope: "worker", timeout: 120_000 },
  ],

  baseURL: async ({ instance }, use, testInfo) => {
    const before = instance.output().length;
    await use(instance.url);
    if (testInfo.status !== testInfo.expectedStatus) {
      await testInfo.attach("server output", { body: instance.output().slice(before) });
    }
  },
  // From IPv6's documentation range, each in a /64 of its own.
  clientAddress: ({}, use) => {
    const group = () => (randomBytes(2).readUInt16BE() | 0x1000).toString(16);
    return use(`2001:db8:${group()}:${group()}::1`);
  },
  extraHTTPHeaders: ({ clientAddress }, use) => use({ "x-forwarded-for": clientAddress }),

  newPage: async ({ browser }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
  launch: async ({ mailbox }, use) => {
    const instances: Instance[] = [];
    await use(async (options) => {
      const instance = await launchInstance(mailbox, options);
      instances.push(instance);
      return instance;
    });
    for (const instance of instances.reverse()) await instance.dispose();
  },
  startInstance: ({ launch }, use) => use(async (options) => (await launch(options)).ready()),
});
