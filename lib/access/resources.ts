/** What db/console-policy.csv speaks of. */
export type Resource =
  | "application"
  | "audit"
  | "console-role"
  | "decision"
  | "decision-log" // with its settings
  | "group" // with its members
  | "invitation"
  | "model"
  | "organization"
  | "permission"
  | "policy-test"
  | "provider"
  | "revision" // the policy's history; to update is to restore
  | "role"
  | "rule-set" // with its rules and its adapter
  | "signing-key"
  | "system" // services, the queue and scheduled tasks
  | "user"
  | "webhook"; // with its deliveries
