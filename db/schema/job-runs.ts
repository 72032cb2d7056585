import { customType, index, integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { id, time } from "./columns";
import { organizations } from "./organizations";

const bytes = customType<{ data: Buffer }>({ dataType: () => "bytea" });

/** Long work that somebody started, and may be watching. */
export const jobRuns = pgTable(
  "job_runs",
  {
    id: id(),
    /** Null for work on the whole instance. */
    orgId: text().references(() => organizations.id, { onDelete: "cascade" }),
    name: text().notNull(),
    actorKind: text({ enum: ["user", "application", "system"] }).notNull(),
    actorId: text(),
    ip: text(),
    /** The console roles that the work last ran with. Whoever reads its result must hold them. */
    grants: jsonb().notNull(),
    /** Dropped when the job ends. */
    sealedInput: text(),
    state: text({ enum: ["queued", "running", "done", "failed"] })
      .notNull()
      .default("queued"),
    attempts: integer().notNull().default(0),
    progress: jsonb().$type<{ done: number; total?: number; step?: string }>(),
    sealedResult: text(),
    error: jsonb().$type<{ code: string; message: string }>(),
    createdAt: time().notNull(),
    expiresAt: time().notNull(),
  },
  (table) => [index("job_runs_expiry").on(table.expiresAt)],
);

/** A file on its way into or out of a job. It is kept here because the next step may be another node's. */
export const jobFiles = pgTable("job_files", {
  id: id(),
  /** The user or application whose jobs may read it. */
  actorId: text(),
  /** Null until all of it is stored. */
  size: integer(),
  expiresAt: time().notNull(),
});

export const jobFileChunks = pgTable(
  "job_file_chunks",
  {
    fileId: text()
      .notNull()
      .references(() => jobFiles.id, { onDelete: "cascade" }),
    /** The offset of its first byte. */
    start: integer().notNull(),
    sealedBytes: bytes().notNull(),
  },
  (table) => [primaryKey({ columns: [table.fileId, table.start] })],
);

export type JobRun = typeof jobRuns.$inferSelect;
