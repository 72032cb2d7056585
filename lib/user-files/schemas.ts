import { z } from "zod";
import { id } from "@/lib/schemas";

export const limits = { fileMegabytes: 30, unpackedMegabytes: 100, rows: 100_000, columns: 500 };

/** What a column can be imported as. Each label is also a header that is recognized. */
export const fieldLabels = {
  ignore: "Do not import",
  email: "Email",
  name: "Username",
  displayName: "Display name",
  firstName: "First name",
  lastName: "Last name",
  phone: "Phone",
  groups: "Groups",
  emailVerified: "Email verified",
  disabled: "Disabled",
  enabled: "Active",
  avatar: "Avatar",
  password: "Password",
  property: "Custom property",
};

export type Field = keyof typeof fieldLabels;

export const userImport = z.object({
  orgId: id,
  fileId: id,
  /** A field for each column. Guessed from the header when left out. */
  mapping: z
    .array(z.enum(Object.keys(fieldLabels) as Field[]))
    .max(limits.columns)
    .optional(),
  existing: z.enum(["skip", "update"]).default("skip"),
  dryRun: z.boolean(),
});

export const userImportForm = userImport.extend({
  mapping: z
    .string()
    .optional()
    .transform((text) => (text ? text.split(",") : undefined))
    .pipe(userImport.shape.mapping),
});

export const userExport = z.object({ orgId: id });

export type UserImport = z.infer<typeof userImport>;

export type Outcome = "add" | "update" | "skip" | "fail";

export interface RowReport {
  /** The row's number, as a spreadsheet shows it. */
  id: number;
  outcome: Outcome;
  who: string;
  displayName: string;
  problem?: string;
}

export interface ImportReport {
  input: UserImport & { mapping: Field[] };
  /** Of a workbook with several sheets, the one that was read. */
  sheet?: string;
  columns: { header: string; examples: string[] }[];
  /** Why no row can be read with this mapping. */
  mappingProblem?: string;
  counts: Record<Outcome, number>;
  /** The first rows, and the first that have a problem. */
  rows: RowReport[];
}
