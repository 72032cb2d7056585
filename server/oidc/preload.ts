/**
 * Loads oidc-provider without its line about Node 20, which would stand before every message of ours and is not JSON.
 * docs/configuration.md says the same thing once.
 */
export async function preloadOidcProvider(): Promise<void> {
  const { warn } = console;
  console.warn = (...parts: unknown[]) => {
    if (!String(parts[0]).includes("Unsupported runtime")) warn(...parts);
  };
  try {
    await import("oidc-provider");
  } finally {
    console.warn = warn;
  }
}
