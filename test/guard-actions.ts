// Calls guarded server actions inside Next's own request store, and prints what became of each.
// It is a process of its own because the store needs globals that Next's server sets before anything else loads.
import "next/dist/server/node-environment-baseline.js";
import { workAsyncStorage } from "next/dist/server/app-render/work-async-storage.external.js";
import { workUnitAsyncStorage } from "next/dist/server/app-render/work-unit-async-storage.external.js";
import { protectAction } from "@/guard/src/next";
import { listEnforcer, ownGuard, ownToken } from "./guard";

const guard = ownGuard({ cookie: "token", enforcer: listEnforcer("acme/ann item:7 delete") });
const browser = { cookie: `token=${await ownToken()}`, host: "shop.example", origin: "https://shop.example" };
const rule = (id) => ({ resource: `item:${id}`, action: "delete" });
const deleted = [];

function remove(caller, id) {
  deleted.push(id);
  return `${caller.subject} deleted ${id}`;
}

function post(headers, action, id) {
  const store = { type: "request", phase: "action", headers: new Headers(headers) };
  const result = workAsyncStorage.run({ route: "/" }, () => workUnitAsyncStorage.run(store, action, id));
  return result.catch((error) => `threw ${error.code ?? error.message}`);
}

const asState = ({ code }) => ({ error: code });
const outcomes = {
  allowed: await post(browser, protectAction(guard, rule, remove), 7),
  denied: await post(browser, protectAction(guard, rule, remove), 8),
  anonymous: await post({}, protectAction(guard, rule, remove), 7),
  asState: await post(browser, protectAction(guard, rule, remove, asState), 8),
  noResource: await post(browser, protectAction(guard, {}, remove), 7),
};
console.log(JSON.stringify({ ...outcomes, deleted }));
