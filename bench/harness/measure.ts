/** Takes one figure. */
export type Sample = () => number | Promise<number>;

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** The median of each side. They take turns, so that a busy moment on the machine falls on both. */
export async function takeTurns(rounds: number, ours: Sample, peer: Sample): Promise<[ours: number, peer: number]> {
  const figures: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    figures[0].push(await ours());
    figures[1].push(await peer());
  }
  return [median(figures[0]), median(figures[1])];
}

/** The bytes in use once garbage is collected, on the heap and off it. */
export function memoryInUse(): number {
  if (!globalThis.gc) throw new Error("Run this through `npm run bench`, which exposes the garbage collector.");
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
