import { z } from "zod";
import { displayName, email, id, line, name, version } from "@/lib/schemas";

export const invitationCode = line(200);

/** The code in a page's address. */
export const invitationQuery = z.object({ invitationCode: invitationCode.optional().catch(undefined) });

const MAX_SEATS = 1_000_000_000;

const count = z.number("Enter a number.").int("Enter a whole number.").min(0).max(MAX_SEATS, "Use at most a billion.");
const ids = z.array(id).max(100, "Choose at most 100.");

const fields = z
  .object({
    name,
    displayName,
    code: invitationCode.min(1),
    applicationId: id.nullable(),
    email: line(254).pipe(z.union([z.literal(""), email], "Enter an address like name@example.com.")),
    username: line(100),
    phone: line(40),
    quota: count,
    expiresAt: z.date("Enter a date and time.").nullable(),
    enabled: z.boolean(),
    groupIds: ids,
    roleIds: ids,
  })
  .partial();

export const newInvitation = fields.extend({ orgId: id, name, usedCount: count.optional() });
export const invitationPatch = fields.extend({ version });

export const recipients = z.array(email).max(50, "Send to at most 50 addresses at once.");

const terms = {
  applicationId: id.optional().transform((chosen) => chosen ?? null),
  expiresAt: z
    .union([z.literal(""), z.iso.datetime()], "Enter a date and time.")
    .transform((instant) => (instant ? new Date(instant) : null)),
  groupIds: ids,
  roleIds: ids,
};

const seats = z.coerce.number("Enter a number.").pipe(count.min(1, "Allow at least one."));

export const emailInvitationForm = z.object({ orgId: id, email, ...terms });

export const codeInvitationForm = z.object({
  orgId: id,
  name,
  code: invitationCode
    .refine((code) => code === "" || code.length >= 8, "Use at least 8 characters, or leave it empty.")
    .transform((code) => code || undefined),
  quota: seats,
  ...terms,
});

export const invitationForm = z.object({ id, version, name, quota: seats, enabled: z.boolean(), ...terms });

export type NewInvitation = z.infer<typeof newInvitation>;
export type InvitationPatch = z.infer<typeof invitationPatch>;
export type EmailInvitation = Omit<NewInvitation, "name" | "quota"> & { email: string };

export type InvitationStatus = "open" | "suspended" | "used" | "expired";
