import { z } from "zod";
import type { Provider } from "@/db/schema";
import { Refusal } from "@/lib/refusal";
import { displayName, email, line, optionalUrl } from "@/lib/schemas";
import { mappingOf, presets } from "./presets";

export type Claims = Record<string, unknown>;

/** A person as a provider describes them. What it does not give is empty. */
export interface Profile {
  id: string;
  username: string;
  displayName: string;
  email: string;
  emailVerified: boolean;
  phone: string;
  avatar: string;
  groups: string[];
}

type Mapper = Pick<Provider, "type" | "mapping" | "trustEmail">;

/** A key may itself hold dots, as in `https://example.com/roles`, so the longest one that exists is taken. */
function valueAt(value: unknown, path: string): unknown {
  if (typeof value !== "object" || value === null) return undefined;
  for (let end = path.length; end > 0; end = path.lastIndexOf(".", end - 1)) {
    const key = path.slice(0, end);
    if (!Object.hasOwn(value, key)) continue;
    const found = (value as Claims)[key];
    return end === path.length ? found : valueAt(found, path.slice(end + 1));
  }
  return undefined;
}

/** A number past 2^53 has lost digits in parsing, and could be someone else's. */
const scalar = z.union([z.string(), z.int().transform(String)]);

const textOf = (value: unknown, schema: z.ZodType<string, string>): string =>
  scalar.pipe(schema).safeParse(value).data ?? "";

/** Unlike other text it is not trimmed, because that could make two ids one. */
const accountId = z.string().regex(/^(?=.*\S)[^\p{Cc}\p{Cs}]{1,255}$/u);

function groupsAt(claims: Claims, path: string): string[] {
  const names = [valueAt(claims, path)].flat().map((value) => textOf(value, line(200)));
  return [...new Set(names.filter(Boolean))];
}

const listedAddress = z.object({ email, primary: z.boolean().optional(), verified: z.literal(true) });

/** The addresses that the provider says it has verified, the main one first. */
function provenAddresses({ type }: Mapper, claims: Claims): string[] {
  const proof = presets[type].emailProof;
  if (proof.by === "claim")
    return [true, "true"].includes(claims[proof.claim] as string) ? [textOf(claims.email, email)] : [];
  const listed = [claims.emails].flat().flatMap((entry) => listedAddress.safeParse(entry).data ?? []);
  return [...listed.filter(({ primary }) => primary), ...listed].map((entry) => entry.email);
}

/** For each field, the first path with a usable value wins. Refuses claims that hold no account id. */
export function mapClaims(provider: Mapper, claims: Claims): Profile {
  const mapping = mappingOf(provider);
  const first = (paths: string[], schema: z.ZodType<string, string>): string =>
    paths.map((path) => textOf(valueAt(claims, path), schema)).find(Boolean) ?? "";

  const id = first(mapping.id, accountId);
  if (!id) {
    const message = `The provider sent no usable account id in ${mapping.id.join(" or ")}. Ask an admin to choose the claim that holds it.`;
    throw new Refusal("provider.no_account_id", { message });
  }
  const proven = provenAddresses(provider, claims);
  const address = first(mapping.email, email) || (proven[0] ?? "");
  return {
    id,
    username: first(mapping.username, line(254)),
    displayName: first(mapping.displayName, displayName),
    email: address,
    emailVerified: address !== "" && (provider.trustEmail || proven.includes(address)),
    phone: first(mapping.phone, line(40)),
    avatar: first(mapping.avatar, optionalUrl),
    groups: mapping.groups.map((path) => groupsAt(claims, path)).find((names) => names.length > 0) ?? [],
  };
}
