export type { Enforcer } from "./enforcer.js";
