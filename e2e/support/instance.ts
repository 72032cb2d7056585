import { createTestDatabase } from "../../test/database";
import type { Mailbox } from "../../test/smtp";
import { makeTempFolder } from "../../test/temp-folder";
import { freePort, spawnGatehouse, type Env, type GatehouseProcess, type ProcessOptions } from "./process";

export const owner = { email: "owner@example.com", password: "lantern-orchard-47-quay" };

/** Settings for an instance that has no admin yet, and so prints a setup link. */
export const noAdmin = { GATEHOUSE_ADMIN_EMAIL: undefined, GATEHOUSE_ADMIN_PASSWORD: undefined };

export interface Instance extends GatehouseProcess {
  url: string;
  /** The settings it runs with, such as DATABASE_URL. */
  env: Env;
  /** Resolves once it serves; rejects with its output if it ends first. */
  ready(): Promise<Instance>;
  /** Stops it, and removes its database and folder. */
  dispose(): Promise<void>;
}

/** Launches the production build on a free port, with a fresh database unless `env` mentions DATABASE_URL. */
export async function launchInstance(mailbox: Mailbox, options: ProcessOptions = {}): Promise<Instance> {
  const database = "DATABASE_URL" in (options.env ?? {}) ? undefined : await createTestDatabase();
  const folder = await makeTempFolder();
  const env = {
    PORT: String(await freePort()),
    DATABASE_URL: database?.url,
    GATEHOUSE_SECRET: "a secret that only these tests use",
    GATEHOUSE_DATA_DIR: folder.path,
    GATEHOUSE_ADMIN_EMAIL: owner.email,
    GATEHOUSE_ADMIN_PASSWORD: owner.password,
    GATEHOUSE_TRUST_PROXY: "loopback",
    SMTP_URL: mailbox.url,
    ...options.env,
  };
  const gatehouse = spawnGatehouse({ ...options, env });
  const instance: Instance = {
    ...gatehouse,
    url: `http://localhost:${env.PORT}`,
    env,
    ready: () => gatehouse.waitForOutput(/Gatehouse is ready/).then(() => instance),
    async dispose() {
      await gatehouse.stop();
      await database?.drop();
      await folder.remove();
    },
  };
  return instance;
}
