import { z } from "zod";
import { description, displayName, id, line, name, optionalUrl, version } from "@/lib/schemas";

export const BUILT_IN_APPLICATION = "app-built-in";

export const apiAccess = z.enum(["decide", "manage"]);

export const applicationSettings = z.object({
  name,
  displayName,
  description,
  logo: optionalUrl,
  homepageUrl: optionalUrl,
  apiAccess,
  allowSignIn: z.boolean(),
  allowPassword: z.boolean(),
  allowSignUp: z.boolean(),
  requireVerifiedEmail: z.boolean(),
});

// A credential that comes from elsewhere is kept as it is, whatever its alphabet.
const credentials = {
  clientId: line(255).min(1).optional(),
  clientSecret: z.string().min(1).max(1024).optional(),
};

export const newApplication = applicationSettings.partial().extend({ ...credentials, orgId: id, name });

export const applicationPatch = applicationSettings.partial().extend({ ...credentials, version });

export type NewApplication = z.infer<typeof newApplication>;
export type ApplicationPatch = z.infer<typeof applicationPatch>;

export interface Credentials {
  clientId: string;
  clientSecret: string;
}
