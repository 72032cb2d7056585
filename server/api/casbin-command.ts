import { z } from "zod";
import { runCasbinCommand } from "@/lib/casbin-command/run-command";
import { ok } from "./envelope";
import type { Routes } from "./types";

const args = z.string().transform((text, check) => {
  try {
    return z.array(z.string()).parse(JSON.parse(text));
  } catch {
    check.addIssue({ code: "custom", message: 'Send a JSON array of strings, such as ["-v"].' });
    return z.NEVER;
  }
});

export const casbinCommandRoutes: Routes = (api, ctx) => {
  api.get("/api/run-casbin-command", { schema: { querystring: z.object({ args }) } }, async ({ actor, query }) =>
    ok(await runCasbinCommand(ctx, actor, query.args)),
  );
};
