/** Decides a Casbin request, such as `["acme/ann", "/items/7", "DELETE"]`. */
export interface Enforcer {
  /** Throws when it cannot tell, which the guard answers with 503. */
  enforce(request: readonly unknown[]): Promise<boolean>;
}
