/** Objects by id and by name. */
export class NamedObjects<T extends { id: string; name: string }> {
  readonly #byId = new Map<string, T>();
  readonly #byName = new Map<string, T>();

  get(id: string): T | undefined {
    return this.#byId.get(id);
  }

  named(name: string): T | undefined {
    return this.#byName.get(name);
  }

  ids(): Iterable<string> {
    return this.#byId.keys();
  }

  put(object: T): void {
    this.remove(object.id);
    this.#byId.set(object.id, object);
    this.#byName.set(object.name, object);
  }

  remove(id: string): void {
    const object = this.#byId.get(id);
    this.#byId.delete(id);
    // Within one revision, another object may have taken the name already.
    if (object && this.#byName.get(object.name) === object) this.#byName.delete(object.name);
  }
}
