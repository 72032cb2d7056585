import type { Subject } from "./harness/report";

const file = new URL(`subjects/${process.argv[2]}.js`, import.meta.url);
const { default: subject } = (await import(file.href)) as { default: Subject };
for await (const comparison of subject()) process.send?.(comparison);
