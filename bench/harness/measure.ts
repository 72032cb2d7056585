/** Takes one figure. */
export type Sample = () => number | Promise<number>;

/** The value that this share of them, from 0 to below 1, lies under. */
export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? NaN;
}

/** The median of each side. They take turns, so that a busy moment on the machine falls on both. */
export async function takeTurns(rounds: number, ours: Sample, peer: Sample): Promise<[ours: number, peer: number]> {
  const figures: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    figures[0].push(await ours());
    figures[1].push(await peer());
  }
  return [quantile(figures[0], 0.5), quantile(figures[1], 0.5)];
}

/** The bytes in use once garbage is collected, on the heap and off it. */
export function memoryInUse(): number {
  if (!globalThis.gc) throw new Error("Run this through `npm run bench`, which exposes the garbage collector.");
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
