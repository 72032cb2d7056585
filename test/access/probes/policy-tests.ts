import { system } from "@/lib/access/actor";
import { createTest } from "@/lib/policy-tests/write-tests";
import { posted, type World } from "../probe";

const selector = { kind: "all" } as const;
const request = ["ana", "report", "read"];

const saved = ({ ctx, org, fresh }: World) =>
  createTest(ctx, system, { orgId: org.id, name: fresh(), selector, request, expected: false });

export const actions = {
  saveTestAction: async ({ org, fresh }) => ({
    args: posted({
      orgId: org.id,
      name: fresh(),
      selector: JSON.stringify(selector),
      request: JSON.stringify(request),
      expected: "deny",
    }),
  }),
  expectAnswerAction: async (world) => ({ args: posted({ id: (await saved(world)).id, expected: "allow" }) }),
  deleteTestAction: async (world) => ({ args: posted({ id: (await saved(world)).id }) }),
};

export const routes = {
  "GET /api/export-policy-tests": async (world) => {
    await saved(world);
    return { query: { owner: world.org.name } };
  },
};
