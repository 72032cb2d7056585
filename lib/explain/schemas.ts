import { z } from "zod";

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

/** A link in the chain from a subject to what it holds. Names in a rule set have no kind and no id. */
export interface Step {
  kind: "user" | "group" | "role" | "name";
  /** Without the organization, for users, groups and roles. */
  name: string;
  id?: string;
}

export type Ground = { kind: "permission"; id: string; name: string } | { kind: "rule"; values: readonly string[] };

/** What can keep a grant from a request, nearest first. `blocked` is a role or group that is held, but not in force. */
export const FAULTS = ["state", "blocked", "action", "scope", "subject", "condition", "resource"] as const;

export type Fault = (typeof FAULTS)[number];

/** A permission or rule that would allow the request but for one thing. */
export interface Miss {
  ground: Ground;
  via: Step[];
  fault: Fault;
  /** The part of the matcher that was false, if one was. */
  term: string | null;
  reason: string;
}

export interface Explanation {
  allow: boolean;
  /** What decided. There is none when nothing matched. */
  ground: Ground | null;
  via: Step[];
  reason: string;
  misses: Miss[];
}

export interface Suggestion {
  value: string;
  hint?: string;
}

/** One value of a request, as the playground asks for it. */
export interface RequestField {
  name: string;
  label: string;
  text: string;
  suggestions: Suggestion[];
}

/** Text stays text unless it is a JSON object, which a model reads attributes from. */
export function requestValue(text: string): unknown {
  if (!text.trimStart().startsWith("{")) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function requestText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

const param = z.string().min(1).optional().catch(undefined);

export const selectorParams = z.object({
  owner: param,
  permissionId: param,
  modelId: param,
  resourceId: param,
  enforcerId: param,
});

const jsonArray = z.string().transform((text, context) => {
  try {
    return z.array(z.unknown()).max(20).parse(JSON.parse(text));
  } catch {
    context.addIssue("Not a JSON array.");
    return z.NEVER;
  }
});

/** `request` is null when the address holds one that cannot be read. */
export const playgroundQuery = z.object({ request: jsonArray.default([]).nullable().catch(null) });
