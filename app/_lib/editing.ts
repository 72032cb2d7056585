import "server-only";
import { type Actor, overridingTests } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { signedIn } from "./session";

/** Whoever posted a form that edits access. They may break saved tests only by ticking its `override`. */
export async function editing(form: FormData): Promise<{ ctx: Context; actor: Actor }> {
  const { ctx, actor } = await signedIn();
  return { ctx, actor: form.get("override") === "on" ? overridingTests(actor) : actor };
}
