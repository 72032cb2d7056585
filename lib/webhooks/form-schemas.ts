import { z } from "zod";
import { id, version } from "@/lib/schemas";
import { headers, rotation, secret, settings } from "./schemas";

const optionalSecret = z.preprocess((text) => text || undefined, secret.optional());

/** Posted as JSON. The field's name ends in "secret", which keeps it out of what a refused form is sent back. */
const headersSecret = z
  .string()
  .transform((text): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  })
  .pipe(headers);

const settingsForm = settings.omit({ displayName: true, headers: true }).extend({
  events: settings.shape.events.refine((list) => list.length > 0, "Choose at least one event."),
  headersSecret,
});

export const creationForm = settingsForm.extend({ orgId: id, secret: optionalSecret });

export const editForm = settingsForm.extend({ id, version });

export const rotationForm = rotation.extend({ id, secret: optionalSecret });
