export { GatehouseAdapter, type AdapterOptions } from "./local/adapter.js";
export { localEnforcer, type LocalEnforcer, type LocalEnforcerOptions } from "./local/local-enforcer.js";
export type { RuleFilter, RuleSetOptions } from "./local/rule-source.js";
export { GatehouseWatcher, type WatcherOptions } from "./local/watcher.js";
