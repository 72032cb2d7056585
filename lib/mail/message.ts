import { z } from "zod";

export const message = z.object({ to: z.string(), subject: z.string(), text: z.string(), html: z.string() });

export type Message = z.output<typeof message>;

/** What a mail says, as plain text. Any part may hold what a user typed. */
export interface Letter {
  to: string;
  subject: string;
  body: string;
  action?: { label: string; url: string };
  /** The small print. */
  note: string;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Lays a letter out as text and as HTML. Styles are inline, and nothing is loaded, as mail programs require. */
export function compose({ to, subject, body, action, note }: Letter): Message {
  const small = "margin:16px 0 0;font-size:13px;color:#595959";
  const url = escapeHtml(action?.url ?? "");
  const button = `<p style="margin:0 0 24px"><a href="${url}" style="display:inline-block;padding:10px 18px;background:#0a0a0a;color:#ffffff;border-radius:6px;font-weight:600;text-decoration:none">${escapeHtml(action?.label ?? "")}</a></p>`;
  const address = `<p style="${small};word-break:break-all">If the button does not work, open this address:<br>${url}</p>`;
  const html = `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escapeHtml(subject)}</title></head>
<body style="margin:0;padding:32px 16px;background:#f5f5f5;color:#0a0a0a;font:15px/1.5 -apple-system,'Segoe UI',Helvetica,Arial,sans-serif">
<div style="max-width:440px;margin:0 auto;padding:28px;background:#ffffff;border:1px solid #e5e5e5;border-radius:12px">
<h1 style="margin:0 0 12px;font-size:19px">${escapeHtml(subject)}</h1>
<p style="margin:0 0 24px">${escapeHtml(body)}</p>
${action ? button : ""}
<p style="${small}">${escapeHtml(note)}</p>
${action ? address : ""}
</div>
</body>
</html>
`;
  const link = action ? `${action.label}:\n${action.url}\n\n` : "";
  return { to, subject, html, text: `${body}\n\n${link}${note}\n` };
}
