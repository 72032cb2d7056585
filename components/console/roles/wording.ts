/** "1 member", "1,200 members". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b and 3 more". `total` counts them all, where `items` are only the first few. */
export function listed(items: readonly string[], max = 5, total = items.length): string {
  const shown = items.slice(0, max);
  const rest = total - shown.length;
  return new Intl.ListFormat("en-GB").format(rest > 0 ? [...shown, `${rest.toLocaleString("en")} more`] : shown);
}
