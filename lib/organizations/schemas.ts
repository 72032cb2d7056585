import { z } from "zod";
import { passwordOption } from "@/lib/passwords/rules";
import { displayName, id, name, optionalUrl, version } from "@/lib/schemas";

export const BUILT_IN_ORGANIZATION = "built-in";

export const newOrganization = z.object({
  // Casdoor's ids use both words as owners that are not organizations.
  name: name.refine((text) => !["admin", "app"].includes(text), 'The names "admin" and "app" are reserved.'),
  displayName: displayName.optional(),
  logo: optionalUrl.optional(),
  portalName: displayName.optional(),
  passwordOptions: z.array(passwordOption).max(20).optional(),
  twoStepRequiredOf: z.enum(["nobody", "admins", "everyone"]).optional(),
});

export const organizationPatch = newOrganization
  .partial()
  .extend({ version, defaultApplicationId: id.nullable().optional() });

export const organizationForm = organizationPatch.extend({
  id,
  defaultApplicationId: z
    .string()
    .max(200)
    .transform((chosen) => chosen || null)
    .optional(),
});

/** Apart from the other settings, because here no ticked box means no rules. */
export const passwordRulesForm = z.object({ id, version, passwordOptions: z.array(passwordOption).max(20) });

export const deletionForm = z.object({ id, confirmation: z.string("Type the organization's name.").trim() });

export const adminForm = z.object({ orgId: id, userId: z.string("Choose a user.").min(1, "Choose a user.") });

export type NewOrganization = z.infer<typeof newOrganization>;
export type OrganizationPatch = z.infer<typeof organizationPatch>;
