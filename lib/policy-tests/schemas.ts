import { z } from "zod";
import type { Asked } from "@/db/schema";
import type { SelectorParams } from "@/lib/explain/schemas";
import { listQuery } from "@/lib/lists/schemas";
import { id, line } from "@/lib/schemas";

export type { Asked };

/** Every one of them runs with each change to the policy. */
export const MOST_TESTS = 1000;

/** A form field that holds JSON. */
const jsonField = z
  .string()
  .max(10_000, "The request is too long for a test. Use at most 10,000 characters.")
  .transform((text, check): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      check.addIssue("This is not JSON.");
      return z.NEVER;
    }
  });

const named = line().min(1);

const asked: z.ZodType<Asked> = z.union([
  z.object({ kind: z.literal("all") }),
  z.object({ kind: z.enum(["permission", "model"]), name: named }),
  z.object({ kind: z.literal("resource"), resource: line(2000).min(1) }),
  z.object({ kind: z.literal("rule-set"), name: named }),
]);

const expected = z.enum(["allow", "deny"], "Choose the answer to expect.").transform((answer) => answer === "allow");

export const newPolicyTest = z.object({
  orgId: id,
  name: line().min(1, "Enter a name."),
  selector: jsonField.pipe(asked),
  request: jsonField.pipe(z.array(z.unknown()).min(1, "Enter a request first.")),
  expected,
});
export type NewPolicyTest = z.infer<typeof newPolicyTest>;

export const expectationForm = z.object({ id, expected });

export const testsQuery = listQuery.extend({ status: z.enum(["passing", "failing"]).optional().catch(undefined) });
export type TestsQuery = z.infer<typeof testsQuery>;

/** The selector as it stands in the address of enforce, and of the playground. */
export function selectorParams(orgName: string, selector: Asked): SelectorParams {
  if (selector.kind === "all") return { owner: orgName };
  if (selector.kind === "resource") return { resourceId: selector.resource };
  const key = { permission: "permissionId", model: "modelId", "rule-set": "enforcerId" }[selector.kind];
  return { [key]: `${orgName}/${selector.name}` };
}

export function selectorWords(selector: Asked): string {
  if (selector.kind === "all") return "All permissions";
  if (selector.kind === "resource") return `Permissions on ${selector.resource}`;
  const kind = { permission: "Permission", model: "Model", "rule-set": "Rule set" }[selector.kind];
  return `${kind} ${selector.name}`;
}
