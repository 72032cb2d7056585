import type { preHandlerHookHandler } from "fastify";
import { z } from "zod";
import { overridingTests } from "@/lib/access/actor";
import { permissionKind } from "@/lib/casdoor/permissions";
import { previewPermission } from "@/lib/casdoor/preview-permission";
import { objectId } from "@/lib/casdoor/shapes";
import { ok } from "./envelope";
import { blankable } from "./object-routes";
import type { Routes } from "./types";

const querystring = z.object({
  id: blankable(objectId).describe("owner/name of the permission to update. Without it, the body names one."),
});

export const previewRoutes: Routes = (api, ctx) => {
  const schema = { querystring, body: permissionKind.body };
  api.post("/api/preview-permission", { schema }, async ({ actor, query, body }) => {
    const { gained, lost, ...rest } = await previewPermission(ctx, actor, query.id, body);
    return ok({ gained, lost }, rest);
  });
};

/** Lets the routes declared after it save a change that breaks a policy test, when the caller asks for that. */
export const testOverrides: Routes = (api) => {
  const override: preHandlerHookHandler = (request, _reply, done) => {
    if (request.headers["gatehouse-override-tests"] === "true") request.actor = overridingTests(request.actor);
    done();
  };
  api.addHook("onRoute", (route) => {
    if (route.method === "POST") route.preHandler = [route.preHandler ?? [], override].flat();
  });
};
