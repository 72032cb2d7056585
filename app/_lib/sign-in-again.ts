import "server-only";
import { cookies, headers } from "next/headers";
import { signInAgainPath } from "@/lib/sign-in/again";
import { doorCookieName, doorOf, rememberedDoor } from "@/lib/sign-in/doors";
import { findPortal } from "@/lib/sign-in/portal";
import { signedIn } from "./session";

/** Leads through the portal that the person last used, where their way in is offered, and back to `next` or here. */
export async function signInAgainHref(next?: string): Promise<string> {
  const { ctx, user } = await signedIn();
  const remembered = await rememberedDoor(ctx, (await cookies()).get(doorCookieName(ctx))?.value);
  const portal = await findPortal(ctx, {
    application: remembered ?? (await doorOf(ctx, user.orgId)),
    next: next ?? (await headers()).get("x-gatehouse-path") ?? "/account",
  });
  return signInAgainPath(ctx, portal);
}
