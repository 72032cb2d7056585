import { createHash } from "node:crypto";

export type Random = ReturnType<typeof seeded>;

/** Chance that repeats for the same seed. */
export function seeded(seed: string) {
  let draws = 0;
  const next = () => createHash("sha256").update(`${seed}/${draws++}`).digest().readUInt32BE() / 2 ** 32;
  return {
    between: (low: number, high: number) => low + next() * (high - low),
    pick: <T>(choices: T[]) => choices[Math.floor(next() * choices.length)],
    shuffle: <T>(items: T[]) =>
      items
        .map((item) => ({ item, place: next() }))
        .sort((a, b) => a.place - b.place)
        .map(({ item }) => item),
  };
}
