import { cookies } from "next/headers";
import { signedIn } from "@/app/_lib/session";
import { ButtonLink } from "@/components/ui/button";
import { signInAgainPath } from "@/lib/sign-in/again";
import { DOOR_COOKIE, doorOf, rememberedDoor } from "@/lib/sign-in/doors";
import { findPortal } from "@/lib/sign-in/portal";

/** Leads through the portal that the person last used, where their way in is offered, and back to their account. */
export async function SignInAgain({ children }: { children: string }) {
  const { ctx, user } = await signedIn();
  const remembered = await rememberedDoor(ctx, (await cookies()).get(DOOR_COOKIE)?.value);
  const portal = await findPortal(ctx, {
    application: remembered ?? (await doorOf(ctx, user.orgId)),
    next: "/account",
  });
  return <ButtonLink href={signInAgainPath(ctx, portal)}>{children}</ButtonLink>;
}
