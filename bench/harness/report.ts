/** One row of the table: two figures from the same run, and what is asked of their ratio. */
export interface Comparison {
  measure: string;
  unit: "ms" | "bytes" | "kB" | "MB" | "per second";
  ours: number;
  peer: { name: string; value: number };
  /** `better`: at least that many times as good as the peer. `costs`: at most that many times as dear. */
  bar: { better: number } | { costs: number };
}

/** The default export of each file in bench/subjects. It throws if an answer is wrong. */
export type Subject = () => AsyncIterable<Comparison>;

function ratio({ unit, ours, peer, bar }: Comparison): number {
  const cost = unit === "per second" ? peer.value / ours : ours / peer.value;
  return "costs" in bar ? cost : 1 / cost;
}

export function holds(comparison: Comparison): boolean {
  const { bar } = comparison;
  return "costs" in bar ? ratio(comparison) <= bar.costs : ratio(comparison) >= bar.better;
}

function figure(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

function amount(value: number, unit: Comparison["unit"]): string {
  if (unit === "per second") return `${figure(value)}/s`;
  return unit === "ms" && value < 1 ? `${figure(value * 1000)} µs` : `${figure(value)} ${unit}`;
}

function cellsOf(comparison: Comparison): string[] {
  const { measure, unit, ours, peer, bar } = comparison;
  return [
    measure,
    amount(ours, unit),
    `${amount(peer.value, unit)} (${peer.name})`,
    `${figure(ratio(comparison))} × ${"costs" in bar ? "the cost" : "the speed"}`,
    "costs" in bar ? `≤ ${figure(bar.costs)}` : `≥ ${figure(bar.better)}`,
    holds(comparison) ? "yes" : "NO",
  ];
}

/** Padded, so that it reads in a terminal as well as in docs/performance.md. */
export function toMarkdown(comparisons: Comparison[]): string {
  const head = ["Measure", "Gatehouse", "Peer", "Ratio", "Bar", "Holds"];
  const rows = comparisons.map(cellsOf);
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i]?.length ?? 0)));
  return [head, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join(" | ")} |`)
    .join("\n");
}
