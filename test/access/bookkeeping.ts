// The tables that may change without an event, each with its reason. Every other table is held to the rule.

export const bookkeepingTables = [
  "authenticator_setups", // counts for nothing until it is switched on, which is recorded
  "throttles", // counts attempts
  "sso_attempts", // a trip to a provider that has not ended yet
  "spent_challenges", // keeps a passkey's answer from being used twice
  "links", // mailed, and changing nothing until it is used
  "decision_log", // a record of its own, apart from the audit log
  "job_runs", // the work records its own events when it runs
  "job_files",
  "job_file_chunks",
  "token_grants", // issuing tokens has an opt-in event, token-grant
  "oidc_tokens",
];
