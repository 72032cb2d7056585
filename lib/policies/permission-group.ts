import { Enforcer, isEngineError, type Model } from "@/lib/engine";
import type { PolicyModel, PolicyPermission } from "./delta";
import type { Directory, Work } from "./directory";
import { ANY_SCOPE_MODEL, DEFAULT_MODEL, permissionModel, permissionRules, SCOPED_MODEL } from "./permission-rules";

/** Narrows a group to some of its permissions. */
export type Only = (permissionId: string) => boolean;

/** The permission that settled a request, and its row that matched. An unusable deny settles it without one. */
export interface Deciding {
  permission: PolicyPermission;
  match?: { enforcer: Enforcer; rule: readonly string[] };
}

/** The permissions that share a model and an adapter. They are decided together, and give one entry of a reply. */
export class PermissionGroup {
  readonly #permissions = new Map<string, PolicyPermission>();
  /** Those the model cannot take, such as one with a broken pattern. They grant nothing, and a deny denies everything. */
  readonly #unusable = new Set<PolicyPermission>();
  readonly #directory: Directory;
  readonly #enforcers: Enforcer[];

  constructor(
    /** Casdoor's `<model>/<adapter>`. */
    readonly label: string,
    readonly modelId: string | null,
    stored: PolicyModel | undefined,
    directory: Directory,
    now: () => number,
  ) {
    const own = stored && permissionModel(stored.text, directory.orgName);
    const models: Model[] = modelId === null ? [DEFAULT_MODEL, SCOPED_MODEL, ANY_SCOPE_MODEL] : own ? [own] : [];
    this.#directory = directory;
    this.#enforcers = models.map((model) => new Enforcer(model, { tagColumns: 1, roleGraph: directory, now }));
  }

  get size(): number {
    return this.#permissions.size;
  }

  permissionIds(): Iterable<string> {
    return this.#permissions.keys();
  }

  *add(permission: PolicyPermission): Work {
    this.#permissions.set(permission.id, permission);
    if (!permission.active) return;
    if (this.#enforcers.length === 0) this.#unusable.add(permission);
    try {
      yield* this.#rules(permission, "add");
    } catch (error) {
      if (!isEngineError(error)) throw error;
      yield* this.#rules(permission, "remove");
      this.#unusable.add(permission);
    }
  }

  /** Call it before the names in the permission's rules change, since the rules are found by making them again. */
  *remove(permission: PolicyPermission): Work {
    this.#permissions.delete(permission.id);
    this.#unusable.delete(permission);
    if (permission.active) yield* this.#rules(permission, "remove");
  }

  /** Those that hold the permission's rows, or would if it were active. */
  enforcersFor(permission: PolicyPermission): Enforcer[] {
    return this.#enforcers.filter(({ model }) => this.modelId !== null || defaultModels(permission).includes(model));
  }

  verdict(request: readonly unknown[], now: number, only: Only | undefined): "allow" | "deny" | undefined {
    return this.deciding(request, now, only)?.permission.effect;
  }

  /** The model says which rules match. Its effect line is not asked, because a deny has to win under every model. */
  deciding(request: readonly unknown[], now: number, only: Only | undefined): Deciding | undefined {
    for (const permission of this.#unusable) {
      if (permission.effect === "deny" && counts(permission, now, only)) return { permission };
    }
    let allow: Deciding | undefined;
    for (const enforcer of this.#enforcers) {
      if (enforcer.model.request.length !== request.length) continue;
      for (const rule of enforcer.matches(request)) {
        const permission = this.#permissions.get(rule.at(-1) ?? "");
        if (!permission || !counts(permission, now, only)) continue;
        if (permission.effect === "deny") return { permission, match: { enforcer, rule } };
        allow ??= { permission, match: { enforcer, rule } };
      }
    }
    return allow;
  }

  *#rules(permission: PolicyPermission, action: "add" | "remove"): Work {
    for (const enforcer of this.enforcersFor(permission)) {
      for (const rule of permissionRules(permission, enforcer.model, this.#directory)) {
        enforcer[action]("p", rule);
        yield;
      }
    }
  }
}

/** What a permission with no model is decided under. A deny without scopes holds in every scope. */
function defaultModels({ scopes, effect }: PolicyPermission): Model[] {
  if (scopes.length > 0) return [SCOPED_MODEL];
  return effect === "deny" ? [DEFAULT_MODEL, ANY_SCOPE_MODEL] : [DEFAULT_MODEL];
}

function counts({ id, expiresAt }: PolicyPermission, now: number, only: Only | undefined): boolean {
  return (expiresAt === null || now < expiresAt) && (!only || only(id));
}
