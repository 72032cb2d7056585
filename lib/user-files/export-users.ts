import { and, eq, gt, sql } from "drizzle-orm";
import type { z } from "zod";
import { among } from "@/db/among";
import { groupMembers, groups, users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { saveFile } from "@/lib/job-runs/files";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { PROPERTY_PREFIX } from "./columns";
import { fieldLabels, userExport } from "./schemas";
import { csvRows } from "./write-csv";

const ROWS_PER_READ = 1000;

type Exported = User & { groups: string[] };

const yesOrNo = (flag: boolean): string => (flag ? "yes" : "no");

const columns: Record<string, (user: Exported) => string> = {
  [fieldLabels.name]: (user) => user.name,
  [fieldLabels.email]: (user) => user.email ?? "",
  [fieldLabels.displayName]: (user) => user.displayName,
  [fieldLabels.phone]: (user) => user.phone,
  [fieldLabels.groups]: (user) => user.groups.join(", "),
  [fieldLabels.emailVerified]: (user) => yesOrNo(user.emailVerified),
  [fieldLabels.disabled]: (user) => yesOrNo(user.disabled),
  [fieldLabels.avatar]: (user) => user.avatar,
  "User id": (user) => user.id,
  Created: (user) => user.createdAt.toISOString(),
  "Last sign-in": (user) => user.lastSignInAt?.toISOString() ?? "",
};

async function* inBatches({ db }: Context, orgId: string): AsyncGenerator<Exported[]> {
  const order = sql`lower(${users.name})`;
  let last: User | undefined;
  do {
    const after = last && gt(order, sql`lower(${last.name})`);
    const batch = await db
      .select()
      .from(users)
      .where(and(eq(users.orgId, orgId), after))
      .orderBy(order)
      .limit(ROWS_PER_READ);
    const held = await db
      .select({ id: groupMembers.userId, names: sql<string[]>`array_agg(${groups.name} order by ${groups.name})` })
      .from(groupMembers)
      .innerJoin(groups, eq(groups.id, groupMembers.groupId))
      .where(
        among(
          groupMembers.userId,
          batch.map(({ id }) => id),
        ),
      )
      .groupBy(groupMembers.userId);
    const groupsOf = new Map(held.map(({ id, names }) => [id, names]));
    yield batch.map((user) => ({ ...user, groups: groupsOf.get(user.id) ?? [] }));
    last = batch[ROWS_PER_READ - 1];
  } while (last);
}

export const exportUsersJob = defineJob({
  name: "export-users",
  input: userExport,
  async run(ctx, actor, { orgId }, report) {
    authorize(ctx, actor, orgId, "user", "read");
    const here = eq(users.orgId, orgId);
    const total = await ctx.db.$count(users, here);
    const used = await ctx.db
      .selectDistinct({ key: sql<string>`jsonb_object_keys(${users.properties})` })
      .from(users)
      .where(here);
    const keys = used.map(({ key }) => key).sort();
    function cells(user: Exported): string[] {
      const properties = new Map(Object.entries(user.properties));
      return [...Object.values(columns).map((read) => read(user)), ...keys.map((key) => properties.get(key) ?? "")];
    }

    let done = 0;
    async function* csv(): AsyncGenerator<string> {
      yield csvRows([[...Object.keys(columns), ...keys.map((key) => PROPERTY_PREFIX + key)]], { first: true });
      for await (const batch of inBatches(ctx, orgId)) {
        yield csvRows(batch.map(cells));
        report({ done: (done += batch.length), total, step: "Writing the file" });
      }
    }
    const id = await saveFile(ctx, actor, csv());
    return {
      summary: `The file holds ${done.toLocaleString("en")} ${done === 1 ? "user" : "users"}.`,
      file: { id, name: `users-${ctx.now().toISOString().slice(0, 10)}.csv` },
    };
  },
});

/** Returns the job's id. */
export async function startUserExport(ctx: Context, actor: Actor, input: z.infer<typeof userExport>): Promise<string> {
  authorize(ctx, actor, input.orgId, "user", "read");
  return startJob(ctx, actor, input.orgId, exportUsersJob, input);
}
