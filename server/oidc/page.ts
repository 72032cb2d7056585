import { randomBytes } from "node:crypto";

// The few answers that must come from the authorization endpoint's own address, and so cannot be Next's pages.

export interface Page {
  headers: Record<string, string>;
  html: string;
}

interface PageParts {
  title: string;
  text: string;
  /** Shown apart, for copying. */
  detail?: string;
  script?: string;
  /** The one origin that may frame it. */
  framedBy?: string;
}

const escape = (text: string): string => text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

/** A value as JavaScript that cannot end the script it is in. */
export const literal = (value: unknown): string => JSON.stringify(value).replaceAll("<", "\\u003c");

const style = `
  body { margin: 0; min-height: 100dvh; display: grid; place-items: center; background: #000; color: #fff;
    font: 14px/1.5 Inter, system-ui, sans-serif; color-scheme: dark; overflow-wrap: anywhere }
  main { box-sizing: border-box; width: min(24rem, 100% - 2rem); padding: 1.75rem; background: #141414;
    border: 1px solid #262626; border-radius: 0.75rem }
  h1 { margin: 0; font-size: 1.125rem; font-weight: 600 }
  p { margin: 0.25rem 0 0; color: #a3a3a3 }
  code { display: block; margin-top: 1.25rem; padding: 0.75rem; background: #000; border-radius: 0.375rem }`;

export function page({ title, text, detail, script, framedBy = "'none'" }: PageParts): Page {
  const nonce = randomBytes(16).toString("base64");
  const own = `'nonce-${nonce}'`;
  return {
    headers: {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": `default-src 'none'; style-src ${own}; script-src ${own}; frame-ancestors ${framedBy}`,
    },
    html: `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<style nonce="${nonce}">${style}</style>
<main><h1>${escape(title)}</h1><p>${escape(text)}</p>${detail ? `<code>${escape(detail)}</code>` : ""}</main>
${script ? `<script nonce="${nonce}">${script}</script>` : ""}
</html>`,
  };
}

export function show(
  koa: { set(headers: Record<string, string>): void; body: unknown },
  { headers, html }: Page,
): void {
  koa.set(headers);
  koa.body = html;
}
