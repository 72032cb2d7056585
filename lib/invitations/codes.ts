import { createHmac, randomInt } from "node:crypto";
import type { Context } from "@/lib/context";

/** Without the characters that people mistake for each other. */
const ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789";

/** 80 random bits, in a form that can be read aloud. */
export function randomCode(): string {
  const block = (): string => Array.from({ length: 4 }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join("");
  return Array.from({ length: 4 }, block).join("-");
}

/** Keyed, because a code that an admin chose could be guessed from a plain digest. */
export function hashCode(ctx: Context, code: string): string {
  return createHmac("sha256", ctx.vault.derive("invitation codes")).update(code).digest("base64url");
}

export async function storedCode(ctx: Context, code: string): Promise<{ sealedCode: string; codeHash: string }> {
  return { sealedCode: await ctx.vault.seal(code), codeHash: hashCode(ctx, code) };
}
