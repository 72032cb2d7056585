import { anonymous } from "@/lib/access/actor";
import type { CasdoorClient, RemoteStep } from "@/lib/casdoor/remote/client";
import { change } from "@/lib/changes/change";
import type { IamConfig } from "@/lib/config";
import type { Context } from "@/lib/context";
import { isRefusal, Refusal } from "@/lib/refusal";
import type { RefusalCode } from "@/lib/refusal-codes";
import type { Visit } from "@/lib/sign-in/finish-sign-in";
import { GUESSES } from "@/lib/sign-in/password-sign-in";
import { passwordRefusal } from "@/lib/sign-in/portal";
import { SIGN_UPS_AN_HOUR, signUpIsOpenToAll } from "@/lib/sign-up/sign-up";
import { throttle } from "@/lib/throttle/throttle";
import { clientFor } from "./client";
import { handoverPath } from "./handover";
import type { Asker, Iam, IamStep } from "./iam";
import { counted, perNetwork } from "./limits";
import { signInMirrored, signOutMirrored } from "./mirror";
import { remoteOffer } from "./remote-offer";

const CODES_IN_15_MINUTES = 30;

/** Puts the IAM's refusals under the fields they are about. */
function atFields(fields: Partial<Record<RefusalCode, string>>): (error: unknown) => never {
  return (error) => {
    if (!isRefusal(error) || !fields[error.code]) throw error;
    throw new Refusal(error.code, { message: error.message, field: fields[error.code] });
  };
}

/** The accounts of a Casdoor-compatible server. */
export function remoteIam(ctx: Context, iam: IamConfig): Iam {
  const client = (asker: Asker): CasdoorClient => clientFor(ctx, iam, asker);
  const mailing = (asker: Asker): Promise<void> => throttle(ctx, [perNetwork(asker, "mail", CODES_IN_15_MINUTES)]);

  async function carryOn(visit: Visit, step: RemoteStep, username: string): Promise<IamStep> {
    if (step.step === "signed-in") return signInMirrored(ctx, visit, iam.url, step.person, ["pwd"]);
    if (step.step === "verify-email") throw new Refusal("sign_in.unverified");
    return {
      step: "handover",
      application: visit.portal.application.name,
      redirect: handoverPath(visit.portal, { username }),
    };
  }

  return {
    resetsBy: "code",

    offer: async (portal) => remoteOffer(portal, await client({ portal, ip: null }).application()),

    async signIn(visit, { username, password }) {
      const { portal, ip } = visit;
      const closed = passwordRefusal(portal);
      if (closed) throw closed;
      const limits = [
        perNetwork(visit, "sign-in", GUESSES.network),
        perNetwork(visit, `sign-in:${username.toLowerCase()}`, GUESSES.accountFromNetwork),
      ];
      const step = await counted(ctx, limits, "sign_in.incorrect", () => client(visit).signIn(username, password));
      if (step) return carryOn(visit, step, username);

      const object = { id: "", orgId: portal.organization.id, name: "a user of the IAM" };
      await change(ctx, anonymous(ip), async (_tx, record) => {
        record("login-failed", { object, after: { application: portal.application.name } });
      });
      throw new Refusal("sign_in.incorrect");
    },

    async requestSignUpCode(asker, email) {
      if (!signUpIsOpenToAll(asker.portal)) throw new Refusal("sign_up.closed");
      await mailing(asker);
      await client(asker).sendSignUpCode(email);
    },

    async signUp(visit, { name: displayName, username, email, password, emailCode }) {
      if (!signUpIsOpenToAll(visit.portal)) throw new Refusal("sign_up.closed");
      await throttle(ctx, [perNetwork(visit, "sign-up", SIGN_UPS_AN_HOUR, 3600)]);
      const step = await client(visit)
        .signUp({ displayName, username, email, password, emailCode })
        .catch(
          atFields({
            "user.email_taken": "email",
            "user.name_taken": "username",
            "password.common": "password",
            "code.incorrect": "emailCode",
          }),
        );
      return carryOn(visit, step, email);
    },

    async requestReset(asker, typed) {
      await mailing(asker);
      await client(asker).sendResetCode(typed);
    },

    async resetWithCode(asker, { email, code, password }) {
      const limits = [perNetwork(asker, "reset", GUESSES.accountFromNetwork)];
      const ticket = await counted(ctx, limits, "code.incorrect", () => client(asker).verifyResetCode(email, code));
      if (!ticket) throw new Refusal("code.incorrect", { field: "code" });
      await client(asker)
        .setPassword(ticket, password)
        .catch((error: unknown) => {
          if (!isRefusal(error)) throw error;
          const message = `${error.message.replace(/\.?$/, ".")} The code is now used, so get a new one.`;
          throw new Refusal(error.code, { message });
        });
      await signOutMirrored(ctx, asker.portal.organization.id, email, asker.ip);
    },
  };
}
