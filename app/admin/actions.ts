"use server";

import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { organizationCookieName, setCookie, signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { type Option, pickerSearch } from "@/lib/lists/schemas";
import { getOrganization, listOrganizations } from "@/lib/organizations/read-organizations";
import { findDestinations } from "@/lib/palette/find-destinations";
import type { Destination } from "@/lib/palette/schemas";
import { id } from "@/lib/schemas";

const choice = z.object({ orgId: z.string("Choose an organization.") });

export async function switchOrganizationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, choice, ({ orgId }) => getOrganization(ctx, actor, orgId));
  if (result.status === "error") return result;
  const options = { ...ctx.sessionCookie.cleared.options, maxAge: 365 * 86_400 };
  await setCookie({ name: organizationCookieName(ctx), value: result.value.id, options });
  // The page they were on may show a record of the organization they left.
  redirect("/admin");
}

export async function searchOrganizationsAction(text: string): Promise<Option[]> {
  const { ctx, actor } = await signedIn();
  const { rows } = await listOrganizations(ctx, actor, { q: pickerSearch.parse(text), sort: "name", page: 1 });
  return rows.map(({ id, name, displayName }) => ({ id, label: displayName || name, hint: name }));
}

export async function findDestinationsAction(orgId: string, text: string): Promise<Destination[]> {
  const { ctx, actor } = await signedIn();
  return findDestinations(ctx, actor, id.parse(orgId), pickerSearch.parse(text));
}
