export function userHref(id: string): string {
  return `/admin/users/${encodeURIComponent(id)}`;
}
