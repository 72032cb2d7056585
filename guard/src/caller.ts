import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { JWTPayload } from "jose";
import { Refusal } from "./refusal.js";

export interface Caller<Claims = JWTPayload> {
  /** Who the enforcer is asked about: `org/name` for a Gatehouse user, and otherwise the token's `sub`. */
  subject: string;
  id: string;
  name: string | undefined;
  email: string | undefined;
  roles: string[];
  groups: string[];
  claims: Claims;
}

/** For each field, the claims to try in order. The first that is not empty is used; dots reach into objects. */
export type ClaimMap = Partial<Record<Exclude<keyof Caller, "claims">, string[]>>;

export interface CallerOptions<Claims> {
  /** A Standard Schema (Zod, Valibot, ArkType…) that the claims must pass. Its output is `caller.claims`. */
  claims?: StandardSchemaV1<unknown, Claims>;
  mapClaims?: ClaimMap;
  /** The caller must be in at least one of these, written `org/group`. */
  requireGroups?: string[];
}

function member(value: unknown, key: string): unknown {
  const has = typeof value === "object" && value !== null && Object.hasOwn(value, key);
  return has ? (value as Record<string, unknown>)[key] : undefined;
}

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";

function valuesAt(payload: JWTPayload, paths: string[]): unknown[] {
  // A claim's own name may hold dots, as `https://example.com/roles` does.
  return paths.map((path) => member(payload, path) ?? path.split(".").reduce(member, payload));
}

function firstText(payload: JWTPayload, paths: string[]): string | undefined {
  return valuesAt(payload, paths).find(isText);
}

/** Gatehouse writes roles as `[{ name }]` and groups as strings. */
function firstList(payload: JWTPayload, paths: string[]): string[] {
  const namesIn = (value: unknown): string[] =>
    [value]
      .flat()
      .map((item) => member(item, "name") ?? item)
      .filter(isText);
  const lists = valuesAt(payload, paths).map(namesIn);
  return lists.find((names) => names.length > 0) ?? [];
}

function defaultSubject(payload: JWTPayload): string | undefined {
  // In the standard format `name` is the display name, which people choose themselves.
  const username = firstText(payload, ["preferred_username", "name"]);
  // An application must not get the rights of a user with the same name.
  const isUser = payload.type !== "application" && isText(payload.owner) && username;
  return isUser ? `${String(payload.owner)}/${username}` : firstText(payload, ["sub"]);
}

async function validate<Claims>(payload: JWTPayload, schema?: StandardSchemaV1<unknown, Claims>): Promise<Claims> {
  // With no schema to infer it from, Claims is JWTPayload.
  if (!schema) return payload as Claims;
  const result = await schema["~standard"].validate(payload);
  if (result.issues) throw new Refusal("token.claims", result.issues);
  return result.value;
}

/** The caller that a verified token describes. */
export async function callerOf<Claims>(payload: JWTPayload, options: CallerOptions<Claims>): Promise<Caller<Claims>> {
  const { mapClaims: map = {}, requireGroups } = options;
  const claims = await validate(payload, options.claims);
  const subject = map.subject ? firstText(payload, map.subject) : defaultSubject(payload);
  if (!subject) throw new Refusal("token.claims", "The token names no subject.");

  const groups = firstList(payload, map.groups ?? ["groups"]);
  if (requireGroups && !requireGroups.some((group) => groups.includes(group))) throw new Refusal("group.required");
  return {
    subject,
    id: firstText(payload, map.id ?? ["sub"]) ?? subject,
    name: firstText(payload, map.name ?? ["displayName", "name"]),
    email: firstText(payload, map.email ?? ["email"]),
    roles: firstList(payload, map.roles ?? ["roles"]),
    groups,
    claims,
  };
}
