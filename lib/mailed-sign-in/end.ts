import type { Database } from "@/db/connect";
import type { User } from "@/db/schema";
import { endLinks } from "@/lib/links/links";
import { endCodes } from "@/lib/verification-codes/codes";

/** Withdraws the links and codes of every sign-in mail that the user has been sent. */
export async function endMailedSignIns(
  tx: Database,
  user: Pick<User, "id" | "orgId" | "email" | "name">,
): Promise<void> {
  await endCodes(tx, "sign-in", user);
  await endLinks(tx, "sign-in", user.id);
}
