/** The parts of an OpenAPI document that the page shows. */
export interface ApiDocument {
  info: { title: string; description: string };
  paths: Record<string, Record<string, Operation>>;
}

interface Operation {
  operationId: string;
  tags: string[];
  summary: string;
  security?: unknown[];
  parameters?: { name: string; required?: boolean; description?: string; schema: Schema }[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

interface Schema {
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  allOf?: Schema[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

const escape = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const anchor = (tag: string): string => escape(tag.toLowerCase().replaceAll(" ", "-"));

function typeOf({ type = "any", enum: choices, anyOf, items, properties }: Schema): string {
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(" | ");
  if (anyOf) return anyOf.map(typeOf).join(" | ");
  if (items) return `list of ${typeOf(items)}`;
  if (properties) return `{ ${Object.keys(properties).join(", ")} }`;
  return [type].flat().join(" | ");
}

function row(name: string, schema: Schema, required = false, description = schema.description ?? ""): string {
  const note = `${required ? "Required. " : ""}${description}`;
  return `<tr><th scope="row"><code>${escape(name)}</code></th><td>${escape(typeOf(schema))}</td><td>${escape(note)}</td></tr>`;
}

function table(caption: string, rows: string[]): string {
  return rows.length > 0 ? `<table><caption>${caption}</caption>${rows.join("")}</table>` : "";
}

function bodyRows(body: Schema | undefined): string[] {
  if (body?.allOf) return body.allOf.flatMap(bodyRows);
  if (!body?.properties) return body ? [row("(body)", body)] : [];
  return Object.entries(body.properties).map(([name, field]) => row(name, field, body.required?.includes(name)));
}

function operationHtml(path: string, method: string, operation: Operation): string {
  const { operationId, summary, security, parameters = [], requestBody } = operation;
  const query = parameters.map(({ name, schema, required, description }) => row(name, schema, required, description));
  return `<details id="${escape(operationId)}">
<summary><code><b>${method.toUpperCase()}</b> ${escape(path)}</code> <span>${escape(summary)}</span></summary>
<p>${security?.length === 0 ? "Open to callers without a credential." : "Needs a credential."}</p>
${table("Query", query)}${table("Body", bodyRows(requestBody?.content["application/json"]?.schema))}
</details>`;
}

const style = `
:root { color-scheme: dark; font: 15px/1.55 Inter, system-ui, sans-serif; background: #000; color: #fff }
body { max-width: 56rem; margin: 0 auto; padding: 2rem 1rem 4rem }
h1, h2 { font-weight: 600 } h2 { margin: 2.5rem 0 .75rem; font-size: 1.15rem }
a { color: inherit } p, td, summary span { color: #a3a3a3 }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1rem }
code { font: 13px ui-monospace, monospace; overflow-wrap: anywhere }
details { margin: .4rem 0; padding: .6rem .9rem; border: 1px solid #262626; border-radius: 8px; background: #141414 }
summary { cursor: pointer } summary code { margin-right: .6rem } summary span { display: inline-block }
table { width: 100%; margin: .75rem 0; border-collapse: collapse; table-layout: fixed; font-size: 14px }
caption, th { text-align: left; font-weight: 500 }
th, td { padding: .35rem .5rem .35rem 0; border-top: 1px solid #262626; vertical-align: top; overflow-wrap: anywhere }`;

/** The document as one page, with no script and nothing fetched. */
export function referencePage({ info, paths }: ApiDocument): string {
  const sections = new Map<string, string>();
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const [tag = ""] = operation.tags;
      sections.set(tag, (sections.get(tag) ?? "") + operationHtml(path, method, operation));
    }
  }
  const tags = [...sections.keys()].sort();
  return `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(info.title)}</title><style>${style}</style></head>
<body><main>
<h1>${escape(info.title)}</h1>
<p>${escape(info.description)}</p>
<p>Send an application's client id and secret as HTTP Basic, or an access token as Bearer.
For tools, there is the <a href="openapi.json">OpenAPI document</a>.</p>
<nav aria-label="Subjects">${tags.map((tag) => `<a href="#${anchor(tag)}">${escape(tag)}</a>`).join("")}</nav>
${tags.map((tag) => `<h2 id="${anchor(tag)}">${escape(tag)}</h2>${sections.get(tag)}`).join("\n")}
</main></body>
</html>`;
}
