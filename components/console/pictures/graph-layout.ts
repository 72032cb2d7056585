import type { Graph, GraphNode } from "@/lib/pictures/schemas";

export const NODE_HEIGHT = 44;
const WIDTHS = { group: 124, role: 136, permission: 216 };
const LANE_HEIGHT = 4;
const ROW_GAP = 8;
const MIN_COLUMN_GAP = 44;
/** Columns spread out to fill this, which is the console's width on a laptop. */
const ROOM = 930;

/** A node, or a lane that carries one node's links through a column, so that they never pass behind another node. */
interface Slot {
  key: string;
  node?: GraphNode;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Layout {
  width: number;
  height: number;
  columns: { x: number; width: number }[];
  boxes: (Slot & { node: GraphNode })[];
  curves: { from: string; to: string; path: string }[];
}

const middle = ({ y, height }: Slot): number => y + height / 2;

/** Left to right, each slot as level as it can be with those that lead to it. */
export function layOut({ columns, links }: Graph): Layout {
  const columnOf = new Map(columns.flatMap(({ nodes }, index) => nodes.map(({ key }) => [key, index] as const)));
  const sources = new Map<string, string[]>();
  const lastColumn = new Map<string, number>();
  for (const { from, to } of links) {
    sources.set(to, [...(sources.get(to) ?? []), from]);
    lastColumn.set(from, Math.max(lastColumn.get(from) ?? 0, columnOf.get(to) ?? 0));
  }
  const filled = columns.reduce((sum, { kind }) => sum + WIDTHS[kind], 0);
  const gap = Math.min(110, Math.max(MIN_COLUMN_GAP, Math.floor((ROOM - filled) / (columns.length - 1))));

  const placed: Map<string, Slot>[] = [];
  const frames: Layout["columns"] = [];
  let x = 0;
  for (const [index, { kind, nodes }] of columns.entries()) {
    const width = WIDTHS[kind];
    const previous = placed.at(-1) ?? new Map<string, Slot>();
    const lanes = [...previous.values()]
      .filter(({ key }) => (lastColumn.get(key) ?? 0) > index)
      .map((slot) => ({ key: slot.key, height: LANE_HEIGHT, level: middle(slot) }));
    const boxes = nodes.map((node) => {
      const levels = (sources.get(node.key) ?? []).flatMap((key) => previous.get(key) ?? []).map(middle);
      const level = levels.length > 0 ? levels.reduce((a, b) => a + b) / levels.length : Number.MAX_VALUE;
      return { key: node.key, node, height: NODE_HEIGHT, level };
    });
    const wanted = [...boxes, ...lanes].sort((a, b) => a.level - b.level);

    // A column may leave gaps to keep links level, but only while it stays within the height of the one before.
    const needed = wanted.reduce((sum, { height }) => sum + height + ROW_GAP, 0);
    let slack = Math.max(0, bottomOf([...previous.values()]) + ROW_GAP - needed);
    let y = 0;
    const slots = new Map<string, Slot>();
    for (const { level, ...slot } of wanted) {
      const skipped = level === Number.MAX_VALUE ? 0 : Math.min(slack, Math.max(0, level - slot.height / 2 - y));
      slack -= skipped;
      slots.set(slot.key, { ...slot, x, y: Math.round(y + skipped), width });
      y += skipped + slot.height + ROW_GAP;
    }
    placed.push(slots);
    frames.push({ x, width });
    x += width + gap;
  }

  const slots = placed.flatMap((column) => [...column.values()]);
  const curves = links.map(({ from, to }) => {
    const [start = 0, end = 0] = [columnOf.get(from), columnOf.get(to)];
    const through = placed.slice(start, Math.max(end, start + 1)).flatMap((column) => column.get(from) ?? []);
    return { from, to, path: pathAlong([...through, placed[end]?.get(to) ?? []].flat()) };
  });
  const boxes = slots.flatMap(({ node, ...slot }) => (node ? { ...slot, node } : []));
  return { width: x - gap, height: bottomOf(slots), columns: frames, boxes, curves };
}

function bottomOf(slots: Slot[]): number {
  return slots.reduce((bottom, { y, height }) => Math.max(bottom, y + height), 0);
}

function pathAlong(slots: Slot[]): string {
  const steps = slots.map((slot, index) => {
    const [last, y] = [slots[index - 1], middle(slot)];
    if (!last) return `M${slot.x + slot.width} ${y}`;
    const edge = last.x + last.width;
    // A link that closes a cycle runs backwards, and swings below the nodes between its ends.
    const [bend, dip] = slot.x > edge ? [(slot.x - edge) / 2, 0] : [MIN_COLUMN_GAP * 2, NODE_HEIGHT];
    const curve = `C${edge + bend} ${middle(last) + dip} ${slot.x - bend} ${y + dip} ${slot.x} ${y}`;
    return slot.node ? curve : `${curve}h${slot.width}`;
  });
  return steps.join("");
}
