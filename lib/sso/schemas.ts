import { z } from "zod";
import { invitationCode } from "@/lib/invitations/schemas";
import { line } from "@/lib/schemas";
import { portalFields } from "@/lib/sign-in/schemas";

export const providerForm = z.object({ providerId: line(100).min(1) });

export const providerSignInForm = providerForm.extend({ ...portalFields, invitationCode: invitationCode.optional() });

const first = z.preprocess((value) => [value].flat()[0], z.string().optional());

/** What a provider sends back to /callback. */
export const callbackQuery = z.object({
  state: first,
  code: first,
  iss: first,
  error: first,
  error_description: first,
});

export type CallbackQuery = z.infer<typeof callbackQuery>;

export interface WayBack {
  href: string;
  label: string;
}

export interface CallbackFailure {
  title: string;
  message: string;
  back: WayBack;
  brand?: { name: string; logo: string };
}
