import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { users } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { readPage } from "./paging";

test("a bounded count says that there are more, and always reaches past the page", async () => {
  const { ctx, builtIn } = await testInstance();
  await ctx.db.insert(users).values(Array.from({ length: 7 }, (_, n) => ({ orgId: builtIn.id, name: `user${n}` })));
  const read = async (page, countAhead) => {
    const listing = { table: users, where: eq(users.orgId, builtIn.id), sort: {}, newest: users.createdAt, countAhead };
    const select = ctx.db.select().from(users).$dynamic();
    const { total, more } = await readPage(ctx.db, select, listing, { q: "", page, pageSize: 2 });
    return more ? `${total}+` : total;
  };
  expect([await read(1, 5), await read(2, 5), await read(1, 1), await read(1)]).toEqual(["5+", 7, "4+", 7]);
});
