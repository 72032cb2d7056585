import type { Instance } from "./instance";

export const PASSWORD = "marble-otter-52-lantern";

/** Settings for an instance that has its first owner. */
export const withOwner = { GATEHOUSE_ADMIN_EMAIL: "owner@example.com", GATEHOUSE_ADMIN_PASSWORD: PASSWORD };

/** `POST /api/login` from the given client address. */
export function login({ call }: Pick<Instance, "call">, body: object, remoteAddress = "192.0.2.1") {
  return call(undefined, "/api/login", { password: PASSWORD, ...body }, { remoteAddress });
}

/** A caller that holds the cookie a reply set. */
export function holderOf({ response }) {
  return { headers: { cookie: response.cookies.map(({ name, value }) => `${name}=${value}`).join("; ") } };
}

export async function queuedJobs({ ctx }: Instance): Promise<number> {
  return (await ctx.pool.query("select from graphile_worker.jobs")).rowCount;
}
