import type { z } from "zod";
import type { FormValues } from "./schemas";

function texts(form: FormData, name: string): string[] {
  return form.getAll(name).filter((value) => typeof value === "string");
}

/** The type a field starts from, under any default, optional or pipe. */
function baseType(schema: z.core.$ZodType): string {
  const def = schema._zod.def as z.core.$ZodTypeDef & { innerType?: z.core.$ZodType; in?: z.core.$ZodType };
  const inner = def.innerType ?? def.in;
  return inner ? baseType(inner) : def.type;
}

/**
 * A form as the object its schema expects. Browsers post nothing for an unticked box or an empty list, so those
 * read as false and []. Where the field is `.optional()` they read as absent, and a form can leave it alone.
 */
export function readForm(form: FormData, schema: z.ZodObject): Record<string, unknown> {
  const input: Record<string, unknown> = {};
  for (const [name, field] of Object.entries<z.core.$ZodType>(schema.shape)) {
    const values = texts(form, name);
    if (values.length === 0 && field._zod.def.type === "optional") continue;
    const type = baseType(field);
    if (type === "array") input[name] = values.filter((value) => value !== "");
    else if (type === "boolean") input[name] = values.some((value) => value === "on" || value === "true");
    else input[name] = values[0];
  }
  return input;
}

/** What to put back in a refused form: everything but secrets and Next's own fields. */
export function keptValues(form: FormData): FormValues {
  const names = [...new Set(form.keys())].filter((name) => !/^\$ACTION|(password|secret|privateKey)$/i.test(name));
  return Object.fromEntries(
    names.map((name) => {
      const values = texts(form, name);
      return [name, values.length === 1 ? (values[0] ?? "") : values];
    }),
  );
}
