import { parseDecisionQuery } from "@/lib/casdoor/enforce";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { exportTests } from "@/lib/policy-tests/export-tests";
import { Refusal } from "@/lib/refusal";
import { asDownload } from "./files";
import type { Routes } from "./types";

export const policyTestRoutes: Routes = (api, ctx) => {
  api.get<{ Querystring: Record<string, unknown> }>("/api/export-policy-tests", async ({ actor, query }, reply) => {
    const { orgName, ...asked } = parseDecisionQuery(query).selector;
    if (orgName === undefined) {
      throw new Refusal("input.invalid", { message: "Give enforcerId, permissionId, modelId or owner." });
    }
    const org = await getOrganizationByName(ctx, actor, orgName);
    const csv = await exportTests(ctx, actor, org.id, asked);
    return asDownload(reply, `${"name" in asked ? asked.name : org.name}-tests.csv`).send(csv);
  });
};
