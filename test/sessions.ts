import { openSession } from "@/lib/sessions/open-session";

/** Signs `user` in on one more device. */
export async function addSession(ctx, user, device = {}) {
  const opening = { userId: user.id, methods: ["pwd"], ip: null, userAgent: "", ...device };
  const { session, cookie } = await openSession(ctx, ctx.db, opening);
  return { ...session, headers: { cookie: `${cookie.name}=${cookie.value}` } };
}
