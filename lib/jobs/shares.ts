const SHARE = 4;

/** Counts a lane's running jobs by group, so that a group whose jobs hang cannot take every worker. */
export interface Shares {
  /** The groups that may start nothing now. */
  full(): string[];
  /** Gives the way to hand the worker back, or nothing if the group is full. */
  take(group: string): (() => void) | undefined;
}

/** A group runs four jobs at once, or only one while half of the lane is taken. */
export function createShares(concurrency: number): Shares {
  const running = new Map<string, number>();
  let total = 0;
  const isFull = (group: string): boolean => (running.get(group) ?? 0) >= (total < concurrency / 2 ? SHARE : 1);

  function count(group: string, step: 1 | -1): void {
    const jobs = (running.get(group) ?? 0) + step;
    if (jobs > 0) running.set(group, jobs);
    else running.delete(group);
    total += step;
  }

  return {
    full: () => [...running.keys()].filter(isFull),
    take(group) {
      if (isFull(group)) return undefined;
      count(group, 1);
      return () => count(group, -1);
    },
  };
}
