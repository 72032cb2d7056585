import { system } from "@/lib/access/actor";
import { createModel } from "@/lib/models/write-models";
import { createRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { addRule, setRuleActive } from "@/lib/rules/write-rules";
import type { Demo } from "./demo";

const MODEL = `[request_definition]
r = sub, path, method

[policy_definition]
p = sub, path, method, eft

[role_definition]
g = _, _

[policy_effect]
e = some(where (p.eft == allow)) && !some(where (p.eft == deny))

[matchers]
m = g(r.sub, p.sub) && keyMatch2(r.path, p.path) && (r.method == p.method || p.method == "*")
`;

const RULES: [line: string, description?: string][] = [
  ["p, storefront, /products, GET, allow", "The catalogue"],
  ["p, storefront, /products/:id, GET, allow"],
  ["p, storefront, /orders, POST, allow", "Checkout"],
  ["p, order-reader, /orders/:id, GET, allow"],
  ["p, fulfilment, /orders/:id/shipments, POST, allow", "Marks an order as shipped"],
  ["p, fulfilment, /stock/:sku, PUT, allow", "Nightly stock count"],
  ["p, billing, /invoices/*, *, allow"],
  ["p, billing, /orders/:id/refunds, POST, allow"],
  ["p, billing, /invoices/:id, DELETE, deny", "Invoices are voided, never deleted"],
  ["g, web-shop, storefront"],
  ["g, mobile-app, storefront"],
  ["g, warehouse, fulfilment", "Scanners in the Leeds warehouse"],
  ["g, ledger-sync, billing"],
  ["g, fulfilment, order-reader"],
  ["g, billing, order-reader"],
];

/** A RESTful model, and the rules by which services may call an orders API. */
export async function addRuleSets({ ctx, orgId }: Demo): Promise<void> {
  const model = await createModel(ctx, system, {
    orgId,
    name: "rest-api",
    description: "Roles may call paths with methods, and a deny wins",
    text: MODEL,
  });
  const set = await createRuleSet(ctx, system, {
    orgId,
    name: "orders-api",
    description: "Which service may call which route of the orders API",
    modelId: model.id,
  });
  function add(line: string, description?: string) {
    const [ptype = "", ...values] = line.split(", ");
    return addRule(ctx, system, set.id, { ptype, values, description });
  }
  for (const [line, description] of RULES) await add(line, description);
  const freeze = await add("p, fulfilment, /stock/*, PUT, deny", "Switch on during the year-end stocktake");
  await setRuleActive(ctx, system, set.id, freeze.id, false);
}
