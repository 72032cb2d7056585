import { and, eq, gt, or, sql } from "drizzle-orm";
import { prepared } from "@/db/prepared";
import { knownNetworks, users, type User } from "@/db/schema";
import { anonymous } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { upgradeHash } from "@/lib/passwords/upgrade-hash";
import { Refusal } from "@/lib/refusal";
import { clientNetwork } from "@/lib/throttle/network";
import { lockOf, throttleGuess, type Limit } from "@/lib/throttle/throttle";
import { finishSignIn, type SignInStep, type Visit } from "./finish-sign-in";
import { passwordRefusal } from "./portal";
import type { Credentials } from "./schemas";

/** Wrong passwords allowed in 15 minutes. */
export const GUESSES = { accountFromNetwork: 10, account: 50, network: 100 };

interface Account {
  user: User;
  /** Whether this person has signed in from the visitor's network before. */
  knownHere: boolean;
}

/** An unknown name takes the same steps as a wrong password, so neither the reply nor its timing tells them apart. */
export async function signInWithPassword(ctx: Context, visit: Visit, input: Credentials): Promise<SignInStep> {
  requireLocalPasswords(ctx);
  const { application, organization } = visit.portal;
  const closed = passwordRefusal(visit.portal);
  if (closed) throw closed;

  const network = clientNetwork(visit.ip);
  const account = await findAccount(ctx, organization.id, input.username, network);
  const limits = guessLimits(organization.id, input.username, network, account);
  const right = await throttleGuess(ctx, limits, () => ctx.hasher.verify(account?.user.passwordHash, input.password));
  if (account && right) return finishSignIn(ctx, visit, await upgradeHash(ctx, account.user, input.password), ["pwd"]);

  // What was typed stays out of the log: sooner or later it is someone's password.
  const object = account?.user ?? { id: "", orgId: organization.id, name: "an unknown user" };
  await change(ctx, anonymous(visit.ip), async (_tx, record) => {
    record("login-failed", { object, after: { application: application.name } });
  });
  throw new Refusal("sign_in.incorrect");
}

const readAccount = prepared((db) => {
  const seenHere = and(
    eq(knownNetworks.userId, users.id),
    eq(knownNetworks.network, sql.placeholder("network")),
    gt(knownNetworks.expiresAt, sql.placeholder("now")),
  );
  const named = or(
    eq(users.email, sql.placeholder("email")),
    sql`lower(${users.name}) = lower(${sql.placeholder("typed")})`,
  );
  return db
    .select({ user: users, knownHere: sql<boolean>`${knownNetworks.userId} is not null` })
    .from(users)
    .leftJoin(knownNetworks, seenHere)
    .where(and(eq(users.orgId, sql.placeholder("orgId")), named))
    .prepare("read_account");
});

async function findAccount(ctx: Context, orgId: string, typed: string, network: string): Promise<Account | undefined> {
  const [account] = await readAccount(ctx.db).execute({
    orgId,
    typed,
    email: typed.toLowerCase(),
    network,
    now: ctx.now(),
  });
  return account;
}

function guessLimits(orgId: string, typed: string, network: string, account: Account | undefined): Limit[] {
  // By what was typed, or a lock would show which username goes with which address. The database folds case by
  // its own locale, so accents go too. With the hash in the key, a new password lifts the lock.
  const spelling = typed.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase();
  const key = `sign-in:${orgId}:${account?.user.passwordHash ?? ""}:${spelling}`;
  const seconds = 15 * 60;
  const lock = account && lockOf(account.user);
  return [
    { key: `sign-in-from:${network}`, max: GUESSES.network, seconds },
    { key: `${network} ${key}`, max: GUESSES.accountFromNetwork, seconds, account: lock },
    { key, max: account?.knownHere ? Infinity : GUESSES.account, seconds, shared: true, account: lock },
  ];
}
