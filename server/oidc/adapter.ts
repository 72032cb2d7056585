import Provider, { errors, type Adapter, type AdapterFactory, type AdapterPayload } from "oidc-provider";
import type { Context } from "@/lib/context";
import { epochSeconds } from "@/lib/oauth/codes";
import { endGrant, findGrant, type LiveGrant } from "@/lib/oauth/grants";
import { findToken, isSpent, saveToken, spendToken, type TokenKind } from "@/lib/oauth/store";
import { exchangeOf } from "./exchange";

const nothing = async (): Promise<undefined> => undefined;

/** For sessions and interactions, whose place the portal takes. Tokens go with their grant, by cascade. */
const unstored: Adapter = {
  upsert: nothing,
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: nothing,
};

/** One of our grants, as the provider's model of it. */
export function grantModel(
  ctx: Context,
  { id, userId, scopes }: Pick<LiveGrant, "id" | "userId" | "scopes">,
  clientId: string,
): AdapterPayload {
  const scope = scopes.join(" ");
  return { jti: id, accountId: userId, clientId, openid: { scope }, resources: { [ctx.config.url]: scope } };
}

function grants(ctx: Context): Adapter {
  return {
    ...unstored,
    async find(id) {
      const found = await findGrant(ctx, id);
      exchangeOf(Provider.ctx).grant = found;
      return found && grantModel(ctx, found, found.application.clientId);
    },
    destroy: (id) => endGrant(ctx, id),
  };
}

function tokens(ctx: Context, kind: TokenKind): Adapter {
  return {
    ...unstored,
    upsert: (value, payload, seconds = 0) => saveToken(ctx, kind, value, payload, seconds),
    async find(value) {
      const token = await findToken(ctx, kind, value);
      if (!token) return undefined;
      const expired = token.expiresAt <= ctx.now();
      const exp = expired ? token.payload.iat : epochSeconds(token.expiresAt);
      return { ...token.payload, jti: value, exp, consumed: isSpent(ctx, token) };
    },
    async consume(value) {
      // The provider looks and then writes, which two requests at once would both get past.
      const first = await spendToken(ctx, kind, value);
      if (!first && kind !== "RefreshToken") throw new errors.InvalidGrant("code already consumed");
    },
  };
}

export function createAdapter(ctx: Context, findClient: Adapter["find"]): AdapterFactory {
  return (model) => {
    switch (model) {
      case "Client":
        return { ...unstored, find: findClient };
      case "Grant":
        return grants(ctx);
      case "AuthorizationCode":
      case "DeviceCode":
      case "RefreshToken":
        return tokens(ctx, model);
      default:
        return unstored;
    }
  };
}
