// Reading and writing policy.csv is in ./policy-file, apart, so that importing this does not bundle a CSV library.
export { checkRule, ruleChecker, type RuleCheck } from "./check-rule";
export type { Decision } from "./effects";
export { Enforcer, type EnforcerOptions, type PolicyRow } from "./enforcer";
export { EngineError, isEngineError, type EngineErrorCode } from "./errors";
export type { Examination, MatcherTerm } from "./examination";
export { limits } from "./limits";
export { parseModel, type Effect, type Model, type RoleDefinition } from "./model";
export { Pace } from "./pace";
export type { Indexing } from "./plan";
export { RoleGraph, type WalkOptions } from "./role-graph";
