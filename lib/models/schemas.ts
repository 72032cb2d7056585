import { z } from "zod";
import { description, displayName, id, name, version } from "@/lib/schemas";

/** Browsers post CRLF, which would make every save look like a change. */
export const modelText = z.string().transform((text) => text.replace(/\r\n?/g, "\n"));

const fields = z.object({ name, displayName, description, text: modelText });

export const newModel = fields.partial().extend({ orgId: id, name, text: modelText });
export const modelPatch = fields.partial().extend({ version });
export const modelForm = fields.extend({ id, version });

export type NewModel = z.infer<typeof newModel>;
export type ModelPatch = z.infer<typeof modelPatch>;

/** What the engine makes of a model's text. */
export type ModelReport =
  | { valid: true; request: string[]; indexed: boolean; reason: string }
  | { valid: false; message: string; line?: number };
