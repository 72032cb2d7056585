/** The name of a cookie of ours. Over HTTPS, the prefix has browsers refuse one that a sibling domain sets. */
export function ownCookieName(origin: string, purpose: string): string {
  return `${origin.startsWith("https:") ? "__Host-" : ""}gatehouse.${purpose}`;
}
