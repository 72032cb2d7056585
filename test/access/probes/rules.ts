import { addRuleSet } from "../../rules";
import type { RouteProbe } from "../probe";

const rule = (V0) => ({ Ptype: "p", V0, V1: "report", V2: "read" });

function probe(body?, headers?): RouteProbe {
  return async ({ ctx, org, fresh }) => {
    const set = await addRuleSet(ctx, org, fresh(), { csv: "p, target, report, read" });
    return { query: { id: `${org.name}/${set.name}` }, body, headers };
  };
}

export const routes: Record<string, RouteProbe> = {
  "GET /api/get-policies": probe(),
  "GET /api/export-policies": probe(),
  "POST /api/get-filtered-policies": probe([{ ptype: "p" }]),
  "POST /api/load-rules": probe({ filters: [{ p: [] }] }),
  "GET /api/get-rules-revision": probe(),
  "POST /api/add-policy": probe(rule("ana")),
  "POST /api/update-policy": probe([rule("target"), rule("ana")]),
  "POST /api/remove-policy": probe(rule("target")),
  "POST /api/import-policies": probe("p, ana, report, read", { "content-type": "text/csv" }),
};
