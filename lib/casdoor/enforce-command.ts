/** Single quotes keep any text a shell word. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** A curl command that asks for one decision. */
export function enforceCommand(url: string, selector: Record<string, string>, request: readonly unknown[]): string {
  const query = new URLSearchParams(selector).toString().replaceAll("%2F", "/");
  return [
    'curl -u "$CLIENT_ID:$CLIENT_SECRET"',
    quoted(`${url}/api/enforce?${query}`),
    `-d ${quoted(JSON.stringify(request))}`,
  ].join(" \\\n  ");
}
