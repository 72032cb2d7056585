import { unlinkBody, unlinkNamed } from "@/lib/casdoor/unlink";
import { ok } from "./envelope";
import type { Routes } from "./types";

export const unlinkRoutes: Routes = (api, ctx) => {
  api.post("/api/unlink", { schema: { body: unlinkBody } }, async ({ actor, body }) => {
    await unlinkNamed(ctx, actor, body);
    return ok();
  });
};
