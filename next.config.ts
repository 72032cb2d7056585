import type { NextConfig } from "next";

const config: NextConfig = {
  poweredByHeader: false,
  agentRules: false,
  images: { unoptimized: true },
  // `npm run typecheck` does this, so that a first start need not.
  typescript: { ignoreBuildErrors: true },
  // Otherwise a lockfile in some parent folder is taken for the project's root.
  turbopack: { root: process.cwd() },
};

export default config;
