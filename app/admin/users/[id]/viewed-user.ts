import "server-only";
import { notFound } from "next/navigation";
import { cache } from "react";
import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import type { UserActor } from "@/lib/access/actor";
import { can, holds } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getUser, type UserView } from "@/lib/users/read-users";
import { userId } from "@/lib/users/schemas";

export interface UserPageProps {
  params: Promise<{ id: string }>;
}

export interface ViewedUser {
  ctx: Context;
  actor: UserActor;
  user: UserView;
  /** What the page calls them. */
  label: string;
  isSelf: boolean;
  /** They hold a console role that the viewer does not. */
  outranks: boolean;
  /** Decides only which controls show. Each action checks for itself. */
  editable: boolean;
}

const read = cache(async (segment: string): Promise<ViewedUser> => {
  const { ctx, actor } = await signedIn();
  // Next hands the segment over still encoded.
  const id = userId.safeParse(decodeURIComponent(segment)).data ?? notFound();
  const user = await forPage(getUser(ctx, actor, id));
  const outranks = !user.grants.every((grant) => holds(ctx, actor, grant));
  const editable = !outranks && can(ctx, actor, user.orgId, "user", "update");
  return { ctx, actor, user, label: user.displayName || user.name, isSelf: id === actor.id, outranks, editable };
});

/** The user that this address is about, read once for the layout and its tab. */
export async function viewedUser({ params }: UserPageProps): Promise<ViewedUser> {
  return read((await params).id);
}
