import { z } from "zod";
import { USER_FIELDS } from "@/lib/casdoor/token-fields";
import { id, version } from "@/lib/schemas";
import { customClaim, MAX_LIFETIME_SECONDS, tokenSettings } from "./schemas";

const amount = z.coerce.number("Enter a number.").int("Enter a whole number.").min(1, "Use at least 1.");

// The API lets by fields that only Casdoor has. In the console, an unknown one is a slip of the finger.
const isField = (field: string): boolean =>
  /^properties\../i.test(field) || USER_FIELDS.some((known) => known.toLowerCase() === field.toLowerCase());

export const tokensForm = tokenSettings
  .pick({ tokenFormat: true, tokenFields: true })
  .extend({
    id,
    version,
    signingKeyId: z.string().transform((chosen) => chosen || null),
    accessAmount: amount,
    accessUnit: amount,
    refreshAmount: amount,
    refreshUnit: amount,
  })
  .superRefine((form, check) => {
    const refuse = (field: string, message: string): void => check.addIssue({ code: "custom", path: [field], message });
    for (const token of ["access", "refresh"] as const) {
      const seconds = form[`${token}Amount`] * form[`${token}Unit`];
      if (seconds > MAX_LIFETIME_SECONDS) refuse(`${token}Amount`, "Use at most ten years.");
    }
    const unknown = form.tokenFields.find((field) => !isField(field));
    if (unknown) refuse("tokenFields", `Users have no field “${unknown}”. Remove it.`);
  });

export const claimForm = customClaim
  .extend({ id, replaces: z.string().optional() })
  .refine(({ source, value }) => source === "template" || isField(value), {
    path: ["value"],
    message: `Use one of ${USER_FIELDS.join(", ")}, or Properties.x for a property.`,
  });
