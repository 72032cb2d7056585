import { startEmbedded } from "../db/embedded";
import { makeTempFolder } from "./temp-folder";

/** Starts the PostgreSQL server that one Vitest or Playwright run shares, and returns its teardown. */
export default async function setup() {
  const folder = await makeTempFolder();
  const server = await startEmbedded(folder.path, { durable: false });
  process.env.GATEHOUSE_TEST_SERVER = server.url;
  return async () => {
    await server.stop();
    await folder.remove();
  };
}
