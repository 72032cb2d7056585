import { z } from "zod";
import { displayName, name, optionalUrl, version } from "@/lib/schemas";

export const BUILT_IN_ORGANIZATION = "built-in";

export const newOrganization = z.object({
  // Casdoor's ids use both words as owners that are not organizations.
  name: name.refine((text) => !["admin", "app"].includes(text), 'The names "admin" and "app" are reserved.'),
  displayName: displayName.optional(),
  logo: optionalUrl.optional(),
});

export const organizationPatch = newOrganization.partial().extend({ version });

export type NewOrganization = z.infer<typeof newOrganization>;
export type OrganizationPatch = z.infer<typeof organizationPatch>;
