/** What each route is for, under the heading it is listed by. A kind's five routes are described by `aboutKind`. */
const summaries: Record<string, Record<string, string>> = {
  Decisions: {
    enforce: "Decide one request",
    "batch-enforce": "Decide up to 10,000 requests",
    explain: "Decide one request, and say why",
    "forward-auth": "Tell a reverse proxy whether to let a request through",
    "get-all-objects": "List the resources that a user is granted",
    "get-all-actions": "List the actions that a user is granted",
    "get-all-roles": "List a user's roles, inherited ones included",
    "preview-permission": "List who would gain and lose what by adding or updating a permission",
    "export-policy-tests": "Download the saved tests of one selector as CSV",
    "get-decision-log": "List logged decisions, with the log's settings",
    "update-decision-log": "Choose which decisions an organization logs",
    "who-can": "List everyone who may do an action to a resource",
    "what-can": "List everything that a user may do",
    "run-casbin-command": "Decide from a model and a policy given in the request",
  },
  Rules: {
    "get-policies": "List an enforcer's rules",
    "get-filtered-policies": "List the rules that match every filter",
    "load-rules": "Copy the rules that match any filter, at one revision",
    "get-rules-revision": "Get the revision that a copy of an enforcer's rules would have",
    "add-policy": "Add a rule",
    "update-policy": "Replace a rule, given the old one and the new",
    "remove-policy": "Remove a rule",
    "export-policies": "Download an enforcer's rules as CSV",
    "import-policies": "Import rules from the CSV file in the body",
  },
  History: { "rollback-policy": "Restore a revision of an organization's policy, as a new revision" },
  "Signing in": {
    "get-app-login": "Read what an application's sign-in page shows",
    login: "Sign in, or take the second step of a sign-in",
    signup: "Create an account",
    forgot: "Mail a link that resets a password",
    "get-email-and-phone": "Start a password reset by code",
    "send-verification-code": "Mail a six-digit code",
    "verify-code": "Check a mailed code",
    "set-password": "Set a password",
    "get-account": "Read the caller's own account",
    "download-account": "Download what is stored about the caller",
    userinfo: "Read the claims of the access token's user",
    unlink: "Unlink an account at a provider",
    logout: "End this session",
    "sso-logout": "End all of the caller's sessions",
  },
  "Second factors": {
    "mfa/setup/initiate": "Make a key for an authenticator app, and recovery codes",
    "mfa/setup/verify": "Prove the new key with a first code",
    "mfa/setup/enable": "Switch on the proven key",
    "set-preferred-mfa": "List the factors of a user who has an app",
    "delete-mfa": "Remove one's own app, or reset another user's factors",
  },
  Users: { "get-user-count": "Count users: all, or those who are or are not signed in" },
  Invitations: { "send-invitation": "Mail an invitation" },
  Sessions: {
    "get-sessions": "List the users who are signed in",
    "get-session": "Read one user's sessions",
    "delete-session": "End the listed sessions of a user, or all of them",
  },
  Tokens: {
    "get-tokens": "List authorizations, without their secrets",
    "get-token": "Read one authorization, without its secrets",
    "delete-token": "End an authorization and its tokens",
    "login/oauth/introspect": "Ask whether a token is active (RFC 7662)",
    "login/oauth/revoke": "Revoke a token (RFC 7009)",
  },
  Webhooks: {
    "get-webhook-events": "List deliveries",
    "get-webhook-event-detail": "Read one delivery, with its payload",
    "replay-webhook-event": "Send a delivery again",
  },
  Jobs: {
    "get-job": "Read a job's state",
    "watch-job": "Follow a job as server-sent events",
    "upload-job-file": "Upload a file for a job",
    "download-job-file": "Download a job's file",
  },
  Server: {
    health: "Ask whether the server is ready",
    live: "Ask whether the process is running",
    metrics: "Read Prometheus metrics, with GATEHOUSE_METRICS_TOKEN",
  },
};

export interface About {
  tag: string;
  summary: string;
}

function aboutKind(route: string): About | undefined {
  const [, verb = "", noun, plural] = /^(get|add|update|delete)-([a-z]+?)(s?)$/.exec(route) ?? [];
  if (!noun) return undefined;
  const byVerb: Record<string, string> = {
    get: plural ? `List ${noun}s` : `Read one ${noun}, or null`,
    add: `Add one ${noun}`,
    update: `Change the given fields of one ${noun}`,
    delete: `Delete one ${noun}`,
  };
  return { tag: `${noun.charAt(0).toUpperCase()}${noun.slice(1)}s`, summary: byVerb[verb] ?? route };
}

/** `route` is the path after `/api/`. */
export function about(route: string): About {
  for (const [tag, { [route]: summary }] of Object.entries(summaries)) if (summary) return { tag, summary };
  return aboutKind(route) ?? { tag: "Other", summary: route.replaceAll("-", " ") };
}
