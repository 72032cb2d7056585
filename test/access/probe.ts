import type { Instance } from "../instance";

/** What a probe aims at. Everything it makes belongs to `org`, and has a name from `fresh()`. */
export interface World {
  instance: Instance;
  ctx: Instance["ctx"];
  org: { id: string; name: string };
  /** A new name that holds MARK. */
  fresh(): string;
}

/** In the name of the target organization and of everything in it, so that a leak shows. */
export const MARK = "target";

export const OWNER_PASSWORD = "the password of an owner";

/**
 * What the intruders get:
 * - by default, a refusal;
 * - `own`: it acts on the caller's own account or organization, so a signed-in intruder may be answered,
 *   but with nothing of the target's.
 */
export interface Reach {
  own?: true;
  /** The owner who must succeed has no password. */
  passwordless?: true;
  /** Gives that owner what the call needs. */
  prepare?(owner: { id: string }): Promise<unknown>;
}

/** A valid request, which must succeed for an owner. That shows the intruders were refused for who they are. */
export type RouteProbe = (
  world: World,
) => Promise<Reach & { query?: Record<string, string>; body?: unknown; headers?: Record<string, string> }>;

export type ActionProbe = (world: World) => Promise<Reach & { args: unknown[] }>;

/** The arguments of a form action. */
export function posted(fields: Record<string, string | string[]>) {
  const form = new FormData();
  for (const [name, values] of Object.entries(fields)) for (const value of [values].flat()) form.append(name, value);
  return [{ status: "idle" }, form];
}

/** Probes for the five routes of one kind. `make` stores an object and returns its owner and name. */
export function objectProbes(
  noun: string,
  make: (world: World) => Promise<{ owner: string; name: string }>,
  draft: (world: World) => object,
  list: Reach = {},
): Record<string, RouteProbe> {
  const id = async (world: World) => {
    const { owner, name } = await make(world);
    return { id: `${owner}/${name}` };
  };
  return {
    [`GET /api/get-${noun}s`]: async (world) => ({ ...list, query: { owner: (await make(world)).owner } }),
    [`GET /api/get-${noun}`]: async (world) => ({ query: await id(world) }),
    [`POST /api/add-${noun}`]: async (world) => ({ body: draft(world) }),
    [`POST /api/update-${noun}`]: async (world) => ({ query: await id(world), body: { displayName: "Changed" } }),
    [`POST /api/delete-${noun}`]: async (world) => ({ body: await make(world) }),
  };
}
