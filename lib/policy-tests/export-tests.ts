import { isDeepStrictEqual } from "node:util";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { writeTestsCsv } from "./csv";
import { testsOf } from "./read-tests";
import type { Asked } from "./schemas";

/** The tests that ask one thing, since `gatehouse test` runs a file against one model and one policy. */
export async function exportTests(ctx: Context, actor: Actor, orgId: string, asked: Asked): Promise<string> {
  authorize(ctx, actor, orgId, "policy-test", "read");
  const tests = await testsOf(ctx.db, orgId);
  return writeTestsCsv(tests.filter(({ selector }) => isDeepStrictEqual(selector, asked)));
}
