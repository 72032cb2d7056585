import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import type { ListQuery } from "@/lib/lists/schemas";
import { mailServerPatch, newMailServer } from "@/lib/mail/schemas";
import { createMailServer, deleteMailServer, findMailServer, updateMailServer } from "@/lib/mail/servers";
import type { MailServerView } from "@/lib/mail/servers";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { orNull, Refusal } from "@/lib/refusal";
import { providerKind } from "./providers";
import { checkOwner } from "./references";
import { checked, goObject, MASK, timeText, type ObjectId, type ObjectKind } from "./shapes";

const text = z.string().optional();

/** What only an Email provider has. Casdoor keeps the sender in the second client id and secret. */
const smtpFields = goObject({
  host: text,
  port: z.number().optional(),
  clientId2: text,
  clientSecret2: text,
  disableSsl: z.boolean().optional(),
  sslMode: text,
  // Ours.
  security: text,
});

const body = z.intersection(providerKind.body, smtpFields);

type Body = z.infer<typeof body>;

/** Casdoor's "SSL" is TLS from the first byte. Without it, it uses STARTTLS. */
function securityOf({ security, sslMode, disableSsl, port }: Partial<Body>): string | undefined {
  if (security) return security;
  if (sslMode === "Enable") return "tls";
  if (sslMode === "Disable" || disableSsl) return "starttls";
  if (port === undefined) return undefined;
  return port === 465 ? "tls" : "starttls";
}

function settingsOf(input: Partial<Body>): object {
  const { name, displayName, host, port, type, category } = input;
  if ((category && category !== "Email") || (type && type !== "Default")) {
    const message = 'A mail server has the category "Email" and the type "Default", which is SMTP.';
    throw new Refusal("provider.unsupported", { field: "type", message });
  }
  return {
    name,
    displayName,
    host,
    port,
    security: securityOf(input),
    username: input.clientId,
    password: input.clientSecret === MASK ? undefined : input.clientSecret,
    fromAddress: input.clientId2 || undefined,
    fromName: input.clientSecret2 === MASK ? undefined : input.clientSecret2,
  };
}

export function presentMailServer(owner: string, server: MailServerView): object {
  const { name, displayName, host, port, security } = server;
  return {
    owner,
    name,
    createdTime: timeText(server.createdAt),
    displayName,
    category: "Email",
    type: "Default",
    host,
    port,
    disableSsl: security !== "tls",
    security,
    clientId: server.username,
    clientSecret: server.hasPassword ? MASK : "",
    clientId2: server.fromAddress,
    clientSecret2: server.fromName,
  };
}

async function serverOf(ctx: Context, actor: Actor, owner: string): Promise<MailServerView | undefined> {
  return findMailServer(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id);
}

async function named(ctx: Context, actor: Actor, { owner, name }: ObjectId): Promise<MailServerView | undefined> {
  const server = await serverOf(ctx, actor, owner);
  return server?.name === name ? server : undefined;
}

function matches({ name, displayName }: MailServerView, { q }: ListQuery): boolean {
  return [name, displayName].some((field) => field.toLowerCase().includes(q.toLowerCase()));
}

/** Casdoor's providers: those people sign in with, and after them the organization's mail server. */
export const anyProviderKind: ObjectKind<Body> = {
  noun: "provider",
  body,
  async list(ctx, actor, owner, query, filters) {
    const page = await providerKind.list(ctx, actor, owner, query, filters);
    const server = await serverOf(ctx, actor, owner);
    if (!server || !matches(server, query)) return page;
    const onThisPage = page.page === Math.floor(page.total / page.pageSize) + 1;
    const rows = onThisPage ? [...page.rows, presentMailServer(owner, server)] : page.rows;
    return { ...page, rows, total: page.total + 1 };
  },
  async get(ctx, actor, id) {
    const server = await named(ctx, actor, id);
    return server ? presentMailServer(id.owner, server) : providerKind.get(ctx, actor, id);
  },
  async add(ctx, actor, input) {
    const id = { owner: input.owner ?? "", name: input.name ?? "" };
    const org = await getOrganizationByName(ctx, actor, id.owner);
    authorize(ctx, actor, org.id, "provider", "create");
    if (await orNull(anyProviderKind.get(ctx, actor, id))) throw new Refusal("provider.name_taken", { field: "name" });
    if (input.category !== "Email") return providerKind.add(ctx, actor, input);
    // Casdoor sends from the username when no sender is set.
    const settings = settingsOf({ ...input, clientId2: input.clientId2 || input.clientId });
    await createMailServer(ctx, actor, checked(newMailServer, { ...settings, orgId: org.id }));
  },
  async update(ctx, actor, id, input) {
    const server = await named(ctx, actor, id);
    if (!server) return providerKind.update(ctx, actor, id, input);
    checkOwner({ id: server.orgId, name: id.owner }, input.owner);
    return updateMailServer(ctx, actor, server.orgId, checked(mailServerPatch, settingsOf(input)));
  },
  async remove(ctx, actor, id) {
    const server = await named(ctx, actor, id);
    await (server ? deleteMailServer(ctx, actor, server.orgId) : providerKind.remove(ctx, actor, id));
  },
};
