export type { Enforcer } from "./enforcer.js";
export type { Caller, ClaimMap } from "./caller.js";
export { createGuard, type Guard, type GuardOptions, type Outcome } from "./guard.js";
export type { Question, Rule, Vote, Voter } from "./pipeline.js";
export { Refusal, type RefusalCode } from "./refusal.js";
export { GatehouseError, type Connection } from "./gatehouse-api.js";
export type { CacheOptions, CacheStore } from "./remote/cache.js";
export { remoteEnforcer, type RemoteEnforcerOptions } from "./remote/remote-enforcer.js";
