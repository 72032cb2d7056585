import { pgTable, text } from "drizzle-orm/pg-core";

/** The rows of GATEHOUSE_INIT_DATA that a start has applied, so that the next does not bring back what was deleted. */
export const importedRows = pgTable("imported_rows", { key: text().primaryKey() });
