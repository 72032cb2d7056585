/** One of enforce's selectors, such as `{ owner: "acme" }` or `{ enforcerId: "acme/billing" }`. */
export type SelectorParams = Partial<
  Record<"owner" | "permissionId" | "modelId" | "resourceId" | "enforcerId", string>
>;

/** Where the playground answers this request. With no selector, it asks the console's current organization. */
export function playgroundHref(selector: SelectorParams, request: readonly unknown[]): string {
  const query = new URLSearchParams(Object.entries(selector).filter(([, value]) => value));
  query.set("request", JSON.stringify(request));
  return `/admin/workbench?${query.toString()}`;
}
