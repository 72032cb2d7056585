import type { DecisionQuery } from "@/lib/policies/decide";
import { Refusal } from "@/lib/refusal";
import { splitId } from "./shapes";

// Checked by hand, not with zod: this runs for every decision, and a schema would copy what it checks.

const SELECTORS = ["permissionId", "modelId", "resourceId", "owner", "enforcerId"] as const;

function invalid(field: string, problem: string): never {
  throw new Refusal("input.invalid", { field, message: `${field}: ${problem}` });
}

function selectorFor(key: (typeof SELECTORS)[number], value: unknown): DecisionQuery["selector"] {
  if (typeof value !== "string") invalid(key, "Give it once.");
  if (key === "owner") return { kind: "all", orgName: value };
  if (key === "resourceId") return { kind: "resource", resource: value };
  const { owner, name } = splitId(value) ?? invalid(key, "Write it as owner/name, with exactly one slash.");
  if (key === "enforcerId") return { kind: "rule-set", orgName: owner, name };
  return { kind: key === "modelId" ? "model" : "permission", orgName: owner, name };
}

/** Casdoor's SDKs send every selector, the unused ones empty. */
export function parseDecisionQuery(query: Record<string, unknown>): DecisionQuery {
  const given = SELECTORS.filter((key) => query[key]);
  const [key] = given;
  if (!key || given.length > 1)
    invalid("querystring", "Give exactly one of permissionId, modelId, resourceId, enforcerId and owner.");

  const { minRevision = "" } = query;
  if (typeof minRevision !== "string" || !/^\d{0,15}$/.test(minRevision)) {
    invalid("minRevision", "Give the number from a Gatehouse-Revision header.");
  }
  return { selector: selectorFor(key, query[key]), minRevision: Number(minRevision) };
}

function isRequest(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0;
}

export function parseRequest(body: unknown): unknown[] {
  return isRequest(body) ? body : invalid("body", 'Send a JSON array, like ["acme/ana", "report", "read"].');
}

export function parseRequests(body: unknown): unknown[][] {
  if (Array.isArray(body) && body.every(isRequest)) return body;
  return invalid("body", 'Send a JSON array of requests, like [["acme/ana", "report", "read"]].');
}
