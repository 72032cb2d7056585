/** Every scope there is, with what a person is told it gives away. */
export const SCOPES = {
  openid: "Know who you are",
  profile: "See your name, picture, groups and roles",
  email: "See your email address",
  phone: "See your phone number",
  offline_access: "Keep you signed in",
  // What Casdoor's server SDKs ask for.
  read: "See your account's details",
};

export type Scope = keyof typeof SCOPES;

const isScope = (name: string): name is Scope => Object.hasOwn(SCOPES, name);

/** The scopes a person can grant of those asked for. Unknown ones are left out, and asking for none means `profile`. */
export function grantableScopes(asked: string | undefined): Scope[] {
  const scopes = [...new Set(asked?.split(" "))].filter(isScope);
  return scopes.length > 0 ? scopes : ["profile"];
}
