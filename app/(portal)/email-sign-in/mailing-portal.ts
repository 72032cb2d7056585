import "server-only";
import { redirect } from "next/navigation";
import { pagePortal, type PortalPageProps } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { offersMailedSignIn } from "@/lib/mailed-sign-in/offer";
import { portalPath, type Portal } from "@/lib/sign-in/portal";

/** The page's portal. Where that offers no sign-in by email, the visitor is shown the ways it does offer. */
export async function mailingPortal(props: PortalPageProps): Promise<Portal> {
  const { ctx } = await visitor();
  const portal = await pagePortal(props);
  return offersMailedSignIn(ctx, portal) ? portal : redirect(portalPath(portal, "/"));
}
