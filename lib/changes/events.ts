/** The headings under which the webhook form and the manual list events, in order. */
export const eventGroups = [
  "Signing in",
  "Users",
  "Organizations and applications",
  "Roles and permissions",
  "Models and rules",
  "Webhooks",
  "Decisions and tokens",
  "System",
] as const;

export type EventGroup = (typeof eventGroups)[number];

export interface EventEntry {
  /** The kind of object the event is about. */
  object: string;
  /** Completes "<who> … <object>" in the audit log. */
  phrase: string;
  group: EventGroup;
  description: string;
  /** Too frequent to record unasked: it exists only while an enabled webhook names it. */
  optIn?: true;
}

/** Everything that can happen, under Casdoor's names where it has one. */
// prettier-ignore
export const events = {
  signup: { object: "user", phrase: "signed up as", group: "Signing in",
    description: "Someone made their own account, by the form or through a provider." },
  login: { object: "user", phrase: "signed in as", group: "Signing in",
    description: "Someone signed in, by any method." },
  "login-failed": { object: "user", phrase: "failed to sign in as", group: "Signing in",
    description: "A sign-in was refused for a wrong name or password." },
  logout: { object: "user", phrase: "signed out as", group: "Signing in",
    description: "Someone signed out, or another person's sign-in took over their browser." },
  "sso-logout": { object: "user", phrase: "signed out everywhere as", group: "Signing in",
    description: "Someone signed out of every device and application." },
  "delete-session": { object: "user", phrase: "signed out a device of", group: "Signing in",
    description: "One of a user's devices was signed out." },
  "delete-sessions": { object: "user", phrase: "signed out the devices of", group: "Signing in",
    description: "All of a user's devices, or all the others, were signed out." },
  "add-grant": { object: "user", phrase: "gave an application consent as", group: "Signing in",
    description: "Someone agreed to what an application asked for." },
  "delete-grant": { object: "user", phrase: "disconnected an application from", group: "Signing in",
    description: "An application was disconnected from a user." },
  "delete-token": { object: "user", phrase: "ended an application's tokens for", group: "Signing in",
    description: "One authorization of an application was ended, with its tokens." },

  "send-link": { object: "user", phrase: "asked for a link to be mailed to", group: "Users",
    description: "Someone asked for a link to be mailed to a user." },
  link: { object: "user", phrase: "linked a provider's account to", group: "Users",
    description: "A provider's account was linked to a user." },
  unlink: { object: "user", phrase: "unlinked a provider's account from", group: "Users",
    description: "A provider's account was unlinked from a user." },
  "set-password": { object: "user", phrase: "set the password of", group: "Users",
    description: "A password was set, changed or reset." },
  "add-authenticator": { object: "user", phrase: "set up an authenticator app for", group: "Users",
    description: "An authenticator app was set up, with new recovery codes." },
  "delete-authenticator": { object: "user", phrase: "removed the authenticator app of", group: "Users",
    description: "An authenticator app was removed." },
  "add-passkey": { object: "user", phrase: "added a passkey for", group: "Users",
    description: "A passkey was added, with recovery codes if the user had none." },
  "update-passkey": { object: "user", phrase: "renamed a passkey of", group: "Users",
    description: "A passkey was renamed." },
  "delete-passkey": { object: "user", phrase: "removed a passkey of", group: "Users",
    description: "A passkey was removed." },
  "issue-recovery-codes": { object: "user", phrase: "made new recovery codes for", group: "Users",
    description: "A user's recovery codes were replaced." },
  "use-recovery-code": { object: "user", phrase: "used a recovery code of", group: "Users",
    description: "A recovery code stood in for a second step." },
  "issue-recovery-link": { object: "user", phrase: "made a recovery link for", group: "Users",
    description: "A recovery link for an owner was made on the server." },
  "recover-owner": { object: "user", phrase: "recovered the account of", group: "Users",
    description: "An owner used a recovery link." },
  "reset-factors": { object: "user", phrase: "reset the two-step sign-in of", group: "Users",
    description: "A user's authenticator app, passkeys and recovery codes were all removed." },
  "unlock-user": { object: "user", phrase: "unlocked the user", group: "Users",
    description: "An admin cleared a user's count of wrong passwords." },
  "new-user": { object: "user", phrase: "brought in the new user", group: "Users",
    description: "A user came to be, in whatever way. Sent once for each." },
  "add-user": { object: "user", phrase: "added the user", group: "Users",
    description: "A user was added, or signed up. It comes with new-user." },
  "update-user": { object: "user", phrase: "changed the user", group: "Users",
    description: "A user's profile, status, groups or console roles changed." },
  "delete-user": { object: "user", phrase: "deleted the user", group: "Users",
    description: "A user was deleted." },
  "add-group": { object: "group", phrase: "added the group", group: "Users",
    description: "A group was added." },
  "update-group": { object: "group", phrase: "changed the group", group: "Users",
    description: "A group changed." },
  "delete-group": { object: "group", phrase: "deleted the group", group: "Users",
    description: "A group was deleted." },
  "add-invitation": { object: "invitation", phrase: "added the invitation", group: "Users",
    description: "An invitation was added." },
  "update-invitation": { object: "invitation", phrase: "changed the invitation", group: "Users",
    description: "An invitation changed." },
  "delete-invitation": { object: "invitation", phrase: "deleted the invitation", group: "Users",
    description: "An invitation was deleted." },
  "send-invitation": { object: "invitation", phrase: "mailed the invitation", group: "Users",
    description: "An invitation was mailed. Sent once for each address." },
  "accept-invitation": { object: "invitation", phrase: "accepted the invitation", group: "Users",
    description: "Someone signed up with an invitation." },

  "add-organization": { object: "organization", phrase: "added the organization", group: "Organizations and applications",
    description: "An organization was added. Sent to webhooks of built-in." },
  "update-organization": { object: "organization", phrase: "changed the organization", group: "Organizations and applications",
    description: "An organization changed." },
  "import-init-data": { object: "organization", phrase: "imported users into", group: "Organizations and applications",
    description: "Users were imported from init_data.json. Sent once for all." },
  "delete-organization": { object: "organization", phrase: "deleted the organization", group: "Organizations and applications",
    description: "An organization was deleted. Sent to webhooks of built-in." },
  "add-application": { object: "application", phrase: "added the application", group: "Organizations and applications",
    description: "An application was added." },
  "update-application": { object: "application", phrase: "changed the application", group: "Organizations and applications",
    description: "An application changed." },
  "delete-application": { object: "application", phrase: "deleted the application", group: "Organizations and applications",
    description: "An application was deleted." },
  "add-provider": { object: "provider", phrase: "added the provider", group: "Organizations and applications",
    description: "A provider was added." },
  "update-provider": { object: "provider", phrase: "changed the provider", group: "Organizations and applications",
    description: "A provider changed." },
  "delete-provider": { object: "provider", phrase: "deleted the provider", group: "Organizations and applications",
    description: "A provider was deleted." },
  "add-mail-server": { object: "mail-server", phrase: "added the mail server", group: "Organizations and applications",
    description: "An organization got a mail server of its own." },
  "update-mail-server": { object: "mail-server", phrase: "changed the mail server", group: "Organizations and applications",
    description: "An organization's mail server changed." },
  "delete-mail-server": { object: "mail-server", phrase: "removed the mail server", group: "Organizations and applications",
    description: "An organization's mail server was removed." },
  "test-mail-server": { object: "mail-server", phrase: "tested the mail server", group: "Organizations and applications",
    description: "Someone asked for a test mail through an organization's mail server." },
  "add-cert": { object: "signing-key", phrase: "added the signing key", group: "Organizations and applications",
    description: "A signing key was added." },
  "update-cert": { object: "signing-key", phrase: "changed the signing key", group: "Organizations and applications",
    description: "A signing key changed." },
  "rotate-cert": { object: "signing-key", phrase: "rotated the signing key", group: "Organizations and applications",
    description: "A signing key was given new material." },
  "withdraw-cert": { object: "signing-key", phrase: "withdrew a certificate of the signing key", group: "Organizations and applications",
    description: "An earlier certificate of a signing key was withdrawn." },
  "delete-cert": { object: "signing-key", phrase: "deleted the signing key", group: "Organizations and applications",
    description: "A signing key was deleted." },

  "add-role": { object: "role", phrase: "added the role", group: "Roles and permissions",
    description: "A role was added." },
  "update-role": { object: "role", phrase: "changed the role", group: "Roles and permissions",
    description: "A role or its members changed." },
  "delete-role": { object: "role", phrase: "deleted the role", group: "Roles and permissions",
    description: "A role was deleted." },
  "add-permission": { object: "permission", phrase: "added the permission", group: "Roles and permissions",
    description: "A permission was added." },
  "update-permission": { object: "permission", phrase: "changed the permission", group: "Roles and permissions",
    description: "A permission changed." },
  "delete-permission": { object: "permission", phrase: "deleted the permission", group: "Roles and permissions",
    description: "A permission was deleted." },
  "expire-permission": { object: "permission", phrase: "recorded the expiry of the permission", group: "Roles and permissions",
    description: "A permission reached its expiry time." },
  "add-policy-test": { object: "policy-test", phrase: "saved the policy test", group: "Roles and permissions",
    description: "A request was saved with the answer it must get." },
  "update-policy-test": { object: "policy-test", phrase: "changed the policy test", group: "Roles and permissions",
    description: "A policy test now expects the other answer." },
  "delete-policy-test": { object: "policy-test", phrase: "deleted the policy test", group: "Roles and permissions",
    description: "A policy test was deleted." },
  "override-policy-test": { object: "policy-test", phrase: "saved a change that breaks the policy test", group: "Roles and permissions",
    description: "A change was saved although it breaks this policy test." },
  "rollback-policy": { object: "organization", phrase: "restored an earlier policy of", group: "Roles and permissions",
    description: "An earlier revision of the policy was restored. Each object it changed has an event too." },

  "add-model": { object: "model", phrase: "added the model", group: "Models and rules",
    description: "A model was added." },
  "update-model": { object: "model", phrase: "changed the model", group: "Models and rules",
    description: "A model changed." },
  "delete-model": { object: "model", phrase: "deleted the model", group: "Models and rules",
    description: "A model was deleted." },
  "add-adapter": { object: "adapter", phrase: "added the adapter", group: "Models and rules",
    description: "An adapter was added." },
  "update-adapter": { object: "adapter", phrase: "changed the adapter", group: "Models and rules",
    description: "An adapter changed." },
  "delete-adapter": { object: "adapter", phrase: "deleted the adapter", group: "Models and rules",
    description: "An adapter was deleted." },
  "add-enforcer": { object: "rule-set", phrase: "added the rule set", group: "Models and rules",
    description: "A rule set was added." },
  "update-enforcer": { object: "rule-set", phrase: "changed the rule set", group: "Models and rules",
    description: "A rule set changed." },
  "delete-enforcer": { object: "rule-set", phrase: "deleted the rule set", group: "Models and rules",
    description: "A rule set was deleted." },
  "add-policy": { object: "rule-set", phrase: "added a rule to", group: "Models and rules",
    description: "A rule was added to a rule set." },
  "update-policy": { object: "rule-set", phrase: "replaced a rule in", group: "Models and rules",
    description: "A rule was replaced." },
  "remove-policy": { object: "rule-set", phrase: "removed a rule from", group: "Models and rules",
    description: "A rule was removed." },
  "enable-policy": { object: "rule-set", phrase: "switched on a rule in", group: "Models and rules",
    description: "A rule was switched on." },
  "disable-policy": { object: "rule-set", phrase: "switched off a rule in", group: "Models and rules",
    description: "A rule was switched off." },
  "import-policies": { object: "rule-set", phrase: "imported rules into", group: "Models and rules",
    description: "Rules were imported into a rule set. Sent once for the import." },

  "add-webhook": { object: "webhook", phrase: "added the webhook", group: "Webhooks",
    description: "A webhook was added." },
  "update-webhook": { object: "webhook", phrase: "changed the webhook", group: "Webhooks",
    description: "A webhook changed." },
  "delete-webhook": { object: "webhook", phrase: "deleted the webhook", group: "Webhooks",
    description: "A webhook was deleted." },
  "replay-webhook-event": { object: "webhook", phrase: "replayed deliveries of", group: "Webhooks",
    description: "Deliveries were queued to be sent again." },
  "test-webhook": { object: "webhook", phrase: "sent a test event to", group: "Webhooks",
    description: "A test event was sent to a webhook." },

  enforce: { object: "decision", phrase: "asked for a decision from", group: "Decisions and tokens",
    description: "A request was decided.", optIn: true },
  "batch-enforce": { object: "decision", phrase: "asked for decisions from", group: "Decisions and tokens",
    description: "A batch of requests was decided.", optIn: true },
  "update-decision-log": { object: "decision-log", phrase: "changed the decision log of", group: "Decisions and tokens",
    description: "An organization changed which decisions it logs." },
  "token-grant": { object: "token", phrase: "was granted tokens for", group: "Decisions and tokens",
    description: "The token endpoint issued tokens to an application.", optIn: true },
  "revoke-token": { object: "token", phrase: "revoked a token of", group: "Decisions and tokens",
    description: "An application revoked one of its tokens." },

  "update-schedule": { object: "schedule", phrase: "changed the scheduled task", group: "System",
    description: "A scheduled task's settings changed. Belongs to the built-in organization." },
  "run-schedule": { object: "schedule", phrase: "ran the scheduled task", group: "System",
    description: "An owner ran a scheduled task by hand. Belongs to the built-in organization." },
} as const satisfies Record<string, EventEntry>;

export type EventName = keyof typeof events;

export type OptInEvent = {
  [Name in EventName]: (typeof events)[Name] extends { optIn: true } ? Name : never;
}[EventName];

/** An organization has no webhooks when it is added or once it is deleted, so those of `built-in` hear of these. */
export const instanceEvents: readonly string[] = ["add-organization", "delete-organization"] satisfies EventName[];

export const eventNames = Object.keys(events) as EventName[];

export function isOptIn(name: string): name is OptInEvent {
  return Object.hasOwn(events, name) && "optIn" in events[name as EventName];
}

/** The catalogue as people read it. */
export const eventsByGroup = eventGroups.map((group) => ({
  group,
  events: eventNames
    .filter((name) => events[name].group === group)
    .map((name) => ({ name, description: events[name].description, optIn: isOptIn(name) })),
}));
