import { access, constants } from "node:fs/promises";
import { isLocalHost, type Config } from "@/lib/config";
import { fine, problem, reasonFor, warning, type Finding } from "./finding";

/** What parsing lets through, because it is valid, and what is still unlikely to be meant. */
export async function* checkSettings(config: Config): AsyncGenerator<Finding> {
  yield fine("Every setting is well formed.");

  for (const [name, file] of Object.entries({
    GATEHOUSE_INIT_DATA: config.initData,
    GATEHOUSE_POLICY_DIR: config.policyDir,
  })) {
    try {
      if (file) await access(file, constants.R_OK);
    } catch (error) {
      yield problem(`${name} cannot be read (${reasonFor(error)}); correct it, or unset it.`);
    }
  }

  const { protocol, hostname } = new URL(config.url);
  if (protocol === "http:" && !isLocalHost(hostname)) {
    yield warning(
      "GATEHOUSE_URL is plain HTTP, so passwords travel in the clear and passkeys are off; put a TLS proxy in front, and use its https:// address.",
    );
  }
  if (protocol === "https:" && config.trustProxy.length === 0) {
    yield warning(
      "No proxy is trusted, so all visitors share one address and one sign-in throttle; set GATEHOUSE_TRUST_PROXY to the proxy's address.",
    );
  }
}
