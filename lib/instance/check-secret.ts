import path from "node:path";
import { secretCheck } from "@/db/schema";
import type { Context } from "../context";
import { StartupError } from "./startup-error";

/** Refuses a secret other than the database's own, before anything is sealed with it that other nodes cannot open. */
export async function checkSecret({ db, vault, config }: Context): Promise<void> {
  await db
    .insert(secretCheck)
    .values({ sealedProof: await vault.seal("gatehouse") })
    .onConflictDoNothing();
  await requireOwnSecret({ db, vault, config });
}

/** The same without writing, so a database that has no secret yet accepts any. */
export async function requireOwnSecret({ db, vault, config }: Pick<Context, "db" | "vault" | "config">): Promise<void> {
  for (const { sealedProof } of await db.select().from(secretCheck)) {
    await vault.open(sealedProof).catch((cause: unknown) => {
      const source = config.secret ? "GATEHOUSE_SECRET" : path.join(config.dataDir, "secret");
      throw new StartupError(
        `${source} is not the secret this database was set up with; put the original back, or see "The secret" in docs/configuration.md.`,
        { cause },
      );
    });
  }
}
