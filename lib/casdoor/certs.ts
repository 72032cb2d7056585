import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { Refusal } from "@/lib/refusal";
import { getKeyByName, listKeys, type KeyView } from "@/lib/signing-keys/read-keys";
import { newSigningKey, signingKeyPatch, type KeyType } from "@/lib/signing-keys/schemas";
import { createKey, deleteKey, updateKey } from "@/lib/signing-keys/write-keys";
import { checkOwner } from "./references";
import { checked, goObject, MASK, timeText, type ObjectId, type ObjectKind } from "./shapes";

const text = z.string().optional();
const whole = z.number().int().optional();

const body = goObject({
  owner: text,
  name: text,
  displayName: text,
  scope: z.enum(["", "JWT"], "Gatehouse keeps only keys that sign tokens. Use JWT.").optional(),
  type: z.enum(["", "x509"], "Gatehouse keeps only X.509 certificates. Use x509.").optional(),
  cryptoAlgorithm: z.enum(["", "RS256", "ES256"], "Use RS256 or ES256.").optional(),
  bitSize: whole,
  expireInYears: whole,
  certificate: text,
  privateKey: text,
});

type Body = z.infer<typeof body>;

function present(owner: string, { current, ...key }: KeyView): object {
  return {
    owner,
    name: key.name,
    createdTime: timeText(key.createdAt),
    displayName: key.displayName,
    scope: "JWT",
    type: "x509",
    cryptoAlgorithm: current.alg,
    bitSize: current.bits,
    expireInYears: current.validTo.getUTCFullYear() - current.validFrom.getUTCFullYear(),
    certificate: current.certificate,
    privateKey: MASK,
    kid: current.kid,
    isDefault: key.isDefault,
  };
}

function typeToGenerate({ cryptoAlgorithm, bitSize }: Body): KeyType {
  if (cryptoAlgorithm === "ES256") return "es256";
  if (!bitSize || bitSize === 2048) return "rsa-2048";
  if (bitSize === 4096) return "rsa-4096";
  throw new Refusal("input.invalid", { field: "bitSize", message: "bitSize: Use 2048 or 4096." });
}

/** An update may send back what it read. Anything else would be lost in silence, so it is refused. */
function checkSameMaterial({ current, previous }: KeyView, input: Body): void {
  const { privateKey, certificate, cryptoAlgorithm, bitSize } = input;
  const read = [current, ...previous].some(
    (pair) =>
      (!certificate || certificate.trim() === pair.certificate.trim()) &&
      (!cryptoAlgorithm || cryptoAlgorithm === pair.alg) &&
      (!bitSize || pair.alg === "ES256" || bitSize === pair.bits),
  );
  if (read && (!privateKey || privateKey === MASK)) return;
  const message = "An update cannot change a cert's key. Rotate it in the console, or add another cert.";
  throw new Refusal("key.invalid", { message });
}

async function find(ctx: Context, actor: Actor, { owner, name }: ObjectId): Promise<KeyView> {
  return getKeyByName(ctx, actor, (await getOrganizationByName(ctx, actor, owner)).id, name);
}

export const certKind: ObjectKind<Body> = {
  noun: "cert",
  body,
  async list(ctx, actor, owner, query) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const page = await listKeys(ctx, actor, org.id, query);
    return { ...page, rows: page.rows.map((key) => present(owner, key)) };
  },
  get: async (ctx, actor, id) => present(id.owner, await find(ctx, actor, id)),
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, input.owner ?? "");
    const { name, displayName, certificate, privateKey, expireInYears } = input;
    const type = privateKey ? undefined : typeToGenerate(input);
    const years = expireInYears || undefined;
    const fields = { orgId: org.id, name, displayName, type, years, certificate, privateKey };
    await createKey(ctx, actor, checked(newSigningKey, fields));
  },
  async update(ctx, actor, id, input) {
    const key = await find(ctx, actor, id);
    authorize(ctx, actor, key.orgId, "signing-key", "update");
    checkOwner({ id: key.orgId, name: id.owner }, input.owner);
    checkSameMaterial(key, input);
    return updateKey(ctx, actor, key.id, checked(signingKeyPatch, input));
  },
  async remove(ctx, actor, id) {
    await deleteKey(ctx, actor, (await find(ctx, actor, id)).id);
  },
};
