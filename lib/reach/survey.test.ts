import { afterEach, expect, test, vi } from "vitest";
import { policyWorld } from "@/test/policy";
import { runSurvey } from "./survey";

afterEach(() => vi.restoreAllMocks());

const ROW = { user: "acme/ana", resource: "report", action: "read", scope: "", request: [], reasons: [] };
const CUT_SHORT = [expect.stringContaining("cut short, at its limit")];

test("a list says that it was cut short only if a row was left out", async () => {
  const w = await policyWorld();
  const list = (rows) =>
    runSurvey(w.ctx, w.org.id, () => ({ gaps: new Set(), steps: () => Array(rows).fill(ROW).values() }));
  const [full, over] = [await list(200_000), await list(200_001)];
  expect([full.access.length, full.gaps]).toEqual([200_000, []]);
  expect([over.access.length, over.gaps]).toEqual([200_000, CUT_SHORT]);
});

test("a list that runs out of time keeps what it found, and says that it was cut short", async () => {
  const w = await policyWorld();
  function* steps() {
    yield ROW;
    const later = performance.now() + 20_001;
    vi.spyOn(performance, "now").mockReturnValue(later);
    for (;;) yield undefined;
  }
  const reach = await runSurvey(w.ctx, w.org.id, () => ({ gaps: new Set(), steps }));
  expect(reach).toMatchObject({ access: [ROW], gaps: CUT_SHORT });
});
