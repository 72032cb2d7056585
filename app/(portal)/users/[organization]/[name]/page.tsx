import { notFound, redirect } from "next/navigation";
import { visitor } from "@/app/_lib/session";
import { userHref } from "@/app/admin/users/href";
import { doorOfNamed } from "@/lib/organizations/door";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { isRefusal } from "@/lib/refusal";
import { signInPath } from "@/lib/sign-in/doors";
import { getUserBy } from "@/lib/users/read-users";

/** Where Casdoor's SDKs link for a profile. The access token they add signs nobody in, and is not passed on. */
export default async function SdkProfilePage({ params }: PageProps<"/users/[organization]/[name]">): Promise<never> {
  const { ctx, actor, signedIn } = await visitor();
  const path = await params;
  const [organization, name] = [decodeURIComponent(path.organization), decodeURIComponent(path.name)];
  if ((organization + name).includes("\0")) notFound();
  if (!signedIn) redirect(signInPath(await doorOfNamed(ctx, organization), `/users/${path.organization}/${path.name}`));
  if (signedIn.actor.name === `${organization}/${name}`) redirect("/account");

  const user = await getOrganizationByName(ctx, actor, organization)
    .then(({ id }) => getUserBy(ctx, actor, id, "name", name))
    .catch((error: unknown) => {
      if (isRefusal(error)) notFound();
      throw error;
    });
  redirect(userHref(user.id));
}
