export type { Enforcer } from "./enforcer.js";
export type { Caller, ClaimMap } from "./caller.js";
export { createGuard, type Guard, type GuardOptions, type Outcome } from "./guard.js";
export type { Question, Rule, Vote, Voter } from "./pipeline.js";
export { Refusal, type RefusalCode } from "./refusal.js";
