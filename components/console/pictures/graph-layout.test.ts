import fc from "fast-check";
import { expect, test } from "vitest";
import { layOut } from "./graph-layout";

const graphs = fc
  .tuple(
    fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 }),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 80, size: "max" }),
  )
  .map(([sizes, pairs]) => {
    const columns = sizes.map((length, column) => ({
      kind: "role" as const,
      omitted: 0,
      nodes: Array.from({ length }, (_, row) => {
        const key = `${column}.${row}`;
        return { key, id: key, name: key, kind: "role" as const, detail: "", off: false };
      }),
    }));
    const keys = columns.flatMap(({ nodes }) => nodes.map(({ key }) => key));
    return { columns, links: pairs.map(([a, b]) => ({ from: keys[a % keys.length], to: keys[b % keys.length] })) };
  });

test("nodes never overlap, and each link runs from its node's right edge to the other's left, cycles included", () => {
  const holds = fc.property(graphs, (graph) => {
    const { boxes, curves, height } = layOut(graph);
    const overlapping = boxes.filter((a) =>
      boxes.some((b) => a !== b && a.x === b.x && Math.abs(a.y - b.y) < a.height),
    );
    expect(overlapping).toEqual([]);
    expect(Math.max(...boxes.map((box) => box.y + box.height))).toBeLessThanOrEqual(height);
    for (const { from, to, path } of curves) {
      const [start, end] = [from, to].map((key) => boxes.find((box) => box.key === key));
      const points = path.match(/-?[\d.]+/g).map(Number);
      expect(points.slice(0, 2)).toEqual([start.x + start.width, start.y + start.height / 2]);
      expect(points.slice(-2)).toEqual([end.x, end.y + end.height / 2]);
    }
  });
  fc.assert(holds, { seed: 1, numRuns: 100 });
});
