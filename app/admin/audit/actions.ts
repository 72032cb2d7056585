"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import { startAuditExport } from "@/lib/audit/export-audit";
import { auditExport, auditFilter } from "@/lib/audit/schemas";
import type { FormState } from "@/lib/forms/schemas";

export async function exportAuditAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, auditExport, async (input) => ({
    ...auditFilter.parse(input),
    export: await startAuditExport(ctx, actor, input),
  }));
  if (result.status === "error") return result;
  // The job's id goes into the address beside the filters, so that a reload finds it again.
  redirect(`/admin/audit?${new URLSearchParams(Object.entries(result.value).filter(([, value]) => value))}`);
}
