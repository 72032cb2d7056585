import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

const tests = ["**/*.test.ts", "**/*.test.tsx", "e2e/**", "test/**"];
const layers = ["app", "components", "lib", "db", "server", "cli", "guard"];

/** Lets `files` import only the named layers of ours; see docs/architecture.md. */
function mayImport(files, allowed, ...patterns) {
  const others = layers.filter((layer) => !allowed.includes(layer)).join("|");
  const outside = { regex: `^(@/|(\\.\\./)+)(${others}|test)(/|$)`, message: `May import only ${allowed.join(", ")}.` };
  return {
    files,
    ignores: tests,
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [outside, ...patterns] }] },
  };
}

const noDatabase = { regex: "^(drizzle-orm|pg)(/|$)", message: "Reach the database through lib." };

export default defineConfig(
  globalIgnores(["**/.next", "**/dist", "data", "test-results", "playwright-report", "next-env.d.ts"]),
  js.configs.recommended,
  ts.configs.strict,
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: {
      globals: { process: "readonly", console: "readonly", URL: "readonly", fetch: "readonly", Buffer: "readonly" },
    },
  },
  {
    rules: {
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-argument": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  {
    files: ["**/*.ts"],
    // Drizzle infers a table's type from its column builders.
    ignores: [...tests, "db/schema/**"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  { files: ["{app,components}/**"], ...reactHooks.configs.flat.recommended },
  mayImport(["app/**"], ["app", "components", "lib"], noDatabase),
  mayImport(["components/**"], ["components", "lib"], noDatabase, {
    regex: "^(@/|(\\.\\./)+)lib/(?!(.*/)?schemas$)",
    allowTypeImports: true,
    message: "Components take only types and schemas from lib.",
  }),
  mayImport(["lib/**"], ["lib", "db"]),
  mayImport(["lib/engine/**"], ["lib"], noDatabase, {
    regex: "^(@/(?!lib/engine)|\\.\\./\\.\\./)",
    message: "The engine imports nothing else of ours.",
  }),
  mayImport(["db/**"], ["db"]),
  mayImport(["server/**"], ["server", "lib"], noDatabase),
  mayImport(["cli/**"], ["cli", "server", "lib"], noDatabase),
  mayImport(["guard/**"], ["guard"]),
);
