import type { Database } from "./connect";

/** A query that is built and planned once for each pool. On the busiest paths those cost more than running it. */
export function prepared<Query>(build: (db: Database) => Query): (db: Database) => Query {
  const built = new WeakMap<Database, Query>();
  return (db) => {
    const query = built.get(db) ?? build(db);
    built.set(db, query);
    return query;
  };
}
