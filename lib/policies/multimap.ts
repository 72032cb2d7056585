const NONE: readonly never[] = [];

/** A set of ids for each key. Most keys have one, which is kept bare: a Set each would triple the memory. */
export class Multimap {
  readonly #values = new Map<string, string | Set<string>>();

  get(key: string): Iterable<string> {
    const values = this.#values.get(key) ?? NONE;
    return typeof values === "string" ? [values] : values;
  }

  has(key: string, value: string): boolean {
    const values = this.#values.get(key);
    return typeof values === "object" ? values.has(value) : values === value;
  }

  add(key: string, value: string): void {
    const values = this.#values.get(key);
    if (typeof values === "object") values.add(value);
    else if (values !== value) this.#values.set(key, values === undefined ? value : new Set([values, value]));
  }

  remove(key: string, value: string): void {
    const values = this.#values.get(key);
    if (typeof values === "object" && values.size > 1) values.delete(value);
    else if (this.has(key, value)) this.#values.delete(key);
  }

  clear(key: string): void {
    this.#values.delete(key);
  }
}
