export interface EventEntry {
  /** The kind of object the event is about. */
  object: string;
  /** Completes "<who> … <object>" in the audit log. */
  phrase: string;
}

/** Everything that can happen, under Casdoor's names where it has one. */
export const events = {
  signup: { object: "user", phrase: "signed up as" },
  login: { object: "user", phrase: "signed in as" },
  "login-failed": { object: "user", phrase: "failed to sign in as" },
  logout: { object: "user", phrase: "signed out as" },
  "sso-logout": { object: "user", phrase: "signed out everywhere as" },
  "delete-session": { object: "user", phrase: "signed out a device of" },
  "delete-sessions": { object: "user", phrase: "signed out the devices of" },
  "delete-grant": { object: "user", phrase: "disconnected an application from" },
  "send-link": { object: "user", phrase: "asked for a link to be mailed to" },
  link: { object: "user", phrase: "linked a provider's account to" },
  unlink: { object: "user", phrase: "unlinked a provider's account from" },
  "set-password": { object: "user", phrase: "set the password of" },

  "add-user": { object: "user", phrase: "added the user" },
  "update-user": { object: "user", phrase: "changed the user" },
  "delete-user": { object: "user", phrase: "deleted the user" },

  "add-organization": { object: "organization", phrase: "added the organization" },
  "update-organization": { object: "organization", phrase: "changed the organization" },
  "delete-organization": { object: "organization", phrase: "deleted the organization" },

  "add-application": { object: "application", phrase: "added the application" },
  "update-application": { object: "application", phrase: "changed the application" },
  "delete-application": { object: "application", phrase: "deleted the application" },

  "add-provider": { object: "provider", phrase: "added the provider" },
  "update-provider": { object: "provider", phrase: "changed the provider" },
  "delete-provider": { object: "provider", phrase: "deleted the provider" },

  "add-group": { object: "group", phrase: "added the group" },
  "update-group": { object: "group", phrase: "changed the group" },
  "delete-group": { object: "group", phrase: "deleted the group" },

  "add-cert": { object: "signing-key", phrase: "added the signing key" },
  "update-cert": { object: "signing-key", phrase: "changed the signing key" },
  "rotate-cert": { object: "signing-key", phrase: "rotated the signing key" },
  "withdraw-cert": { object: "signing-key", phrase: "withdrew a certificate of the signing key" },
  "delete-cert": { object: "signing-key", phrase: "deleted the signing key" },

  "add-role": { object: "role", phrase: "added the role" },
  "update-role": { object: "role", phrase: "changed the role" },
  "delete-role": { object: "role", phrase: "deleted the role" },

  "add-model": { object: "model", phrase: "added the model" },
  "update-model": { object: "model", phrase: "changed the model" },
  "delete-model": { object: "model", phrase: "deleted the model" },

  "add-adapter": { object: "adapter", phrase: "added the adapter" },
  "update-adapter": { object: "adapter", phrase: "changed the adapter" },
  "delete-adapter": { object: "adapter", phrase: "deleted the adapter" },

  "add-enforcer": { object: "rule-set", phrase: "added the rule set" },
  "update-enforcer": { object: "rule-set", phrase: "changed the rule set" },
  "delete-enforcer": { object: "rule-set", phrase: "deleted the rule set" },
  "add-policy": { object: "rule-set", phrase: "added a rule to" },
  "update-policy": { object: "rule-set", phrase: "replaced a rule in" },
  "remove-policy": { object: "rule-set", phrase: "removed a rule from" },
  "enable-policy": { object: "rule-set", phrase: "switched on a rule in" },
  "disable-policy": { object: "rule-set", phrase: "switched off a rule in" },
  "import-policies": { object: "rule-set", phrase: "imported rules into" },

  "add-permission": { object: "permission", phrase: "added the permission" },
  "update-permission": { object: "permission", phrase: "changed the permission" },
  "delete-permission": { object: "permission", phrase: "deleted the permission" },
} as const satisfies Record<string, EventEntry>;

export type EventName = keyof typeof events;
