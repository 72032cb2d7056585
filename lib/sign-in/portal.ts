import { eq, sql } from "drizzle-orm";
import { prepared } from "@/db/prepared";
import { applications, organizations, type Application, type Organization } from "@/db/schema";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { safeNext } from "./return-address";

/** Whose door someone is at, and where they are going. */
export interface Portal {
  application: Omit<Application, "sealedSecret" | "sealedOldSecret">;
  organization: Organization;
  /** Already checked by `safeNext`. */
  next: string | undefined;
}

export interface PortalRequest {
  application?: string;
  /** Only checked against the application's. It never chooses the organization. */
  organization?: string;
  next?: string;
}

const readPortal = prepared((db) =>
  db
    .select({ application: applications, organization: organizations })
    .from(applications)
    .innerJoin(organizations, eq(organizations.id, applications.orgId))
    .where(eq(applications.name, sql.placeholder("name")))
    .prepare("read_portal"),
);

export async function findPortal(ctx: Context, request: PortalRequest): Promise<Portal> {
  const name = request.application || BUILT_IN_APPLICATION;
  const [row] = name.includes("\0") ? [] : await readPortal(ctx.db).execute({ name });
  if (!row) throw new Refusal("portal.not_found");
  if (request.organization && request.organization !== row.organization.name) {
    throw new Refusal("portal.wrong_organization");
  }
  const { sealedSecret, sealedOldSecret, ...application } = row.application;
  return { application, organization: row.organization, next: safeNext(ctx.config, request.next) };
}

/** Why this application takes no password, if it takes none. */
export function passwordRefusal({ application }: Portal): Refusal | undefined {
  if (!application.allowSignIn) return new Refusal("sign_in.closed");
  return application.allowPassword ? undefined : new Refusal("sign_in.no_password");
}

/** The hidden fields of a portal form. */
export function portalParams({ application, next }: Portal): { application?: string; next?: string } {
  return { ...(application.name !== BUILT_IN_APPLICATION && { application: application.name }), ...(next && { next }) };
}

/** A link to a portal page that keeps the application and the return address. */
export function portalPath(portal: Portal, path: string, extra: Record<string, string> = {}): string {
  const query = new URLSearchParams({ ...extra, ...portalParams(portal) }).toString();
  return query ? `${path}?${query}` : path;
}

/** The name and logo above the card. */
export function portalBrand({ application, organization }: Portal): { name: string; logo: string } {
  const name = organization.portalName || application.displayName || application.name;
  return { name, logo: application.logo || organization.logo };
}
