import { PATHS } from "./policy";

/** For each kind with five routes, the fields beside its name that make a valid one. An enforcer needs the model `base`. */
export const drafts = {
  user: { displayName: "First", phone: "5550100", properties: { desk: "4b" } },
  group: { displayName: "First", type: "Virtual", isEnabled: true },
  role: { displayName: "First", domains: ["eu"], isEnabled: true },
  permission: { displayName: "First", resources: ["report"], actions: ["read"], effect: "Allow", isEnabled: true },
  model: { displayName: "First", modelText: PATHS },
  adapter: {},
  enforcer: { displayName: "First", model: "base" },
  cert: { displayName: "First", cryptoAlgorithm: "ES256" },
  provider: { displayName: "First", category: "OAuth", type: "GitHub", clientId: "at-github" },
  webhook: { displayName: "First", url: "https://receiver.test/hook", events: ["add-cert"], isEnabled: false },
  invitation: { displayName: "First", quota: 3 },
  application: { displayName: "First", redirectUris: ["https://shop.example/callback"] },
};

/** The `owner` in the id of an organization's object. */
export const ownerOf = (kind: string, orgName: string) => (kind === "application" ? "admin" : orgName);
