export * from "./applications";
export * from "./audit";
export * from "./models";
export * from "./organizations";
export * from "./permissions";
export * from "./roles";
export * from "./sessions";
export * from "./users";
