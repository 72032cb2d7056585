import { createPrivateKey, generatePrimeSync } from "node:crypto";
import { generateKey } from "@/lib/signing-keys/key-maker";

const E = 65537n;
const primes: bigint[] = [];

// The top two bits make every product 2048 bits long, and the remainder keeps E invertible.
function prime(index: number): bigint {
  while (primes.length <= index) {
    const found = generatePrimeSync(1024, { bigint: true });
    if (found >> 1022n === 3n && found % E !== 1n) primes.push(found);
  }
  return primes[index];
}

function inverse(value: bigint, modulus: bigint): bigint {
  let [a, b, x, y] = [value, modulus, 1n, 0n];
  while (b !== 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  return (x + modulus) % modulus;
}

function rsaKey(p: bigint, q: bigint) {
  const d = inverse(E, (p - 1n) * (q - 1n));
  const parts = { n: p * q, e: E, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q, p) };
  const encoded = Object.entries(parts).map(([name, value]) => {
    const hex = value.toString(16);
    return [name, Buffer.from(hex.length % 2 ? `0${hex}` : hex, "hex").toString("base64url")];
  });
  return createPrivateKey({ format: "jwk", key: { kty: "RSA", ...Object.fromEntries(encoded) } });
}

/**
 * Key generation for one test instance. Finding primes is the slow part of RSA, so a file's instances share a few, and
 * each key is another pair of them: real and distinct keys, though worthless as secrets.
 */
export function cheapKeys() {
  let [high, low] = [1, 0];
  return async (type) => {
    if (type !== "rsa-2048") return generateKey(type);
    const key = rsaKey(prime(high), prime(low));
    [high, low] = low + 1 < high ? [high, low + 1] : [high + 1, 0];
    return key;
  };
}
