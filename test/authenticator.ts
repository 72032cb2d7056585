import { createHash, generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

const sha256 = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");

/** One passkey in software, which answers as a browser at `url` would. A synced one keeps no count. */
export function softPasskey(url: string, { synced = true } = {}) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const id = randomBytes(32);
  const credential = { id: text(id), rawId: text(id), type: "public-key", clientExtensionResults: {} };
  let uses = 0;
  let userHandle;

  function signed(type, { challenge }, quirks, attested = Buffer.alloc(0)) {
    const { origin = url, rpId = new URL(url).hostname, verified = true, count = synced ? 0 : ++uses } = quirks;
    const flagsAndCount = Buffer.alloc(5);
    flagsAndCount[0] = 0x01 | (verified ? 0x04 : 0) | (synced ? 0x18 : 0) | (attested.length > 0 ? 0x40 : 0);
    flagsAndCount.writeUInt32BE(count, 1);
    return {
      authData: Buffer.concat([sha256(rpId), flagsAndCount, attested]),
      clientData: Buffer.from(JSON.stringify({ type, challenge, origin })),
    };
  }

  return {
    create(options, quirks = {}) {
      userHandle = options.user.id;
      const { x, y } = publicKey.export({ format: "jwk" });
      // COSE's labels for the key's type, algorithm, curve and point.
      const key = new Map([
        [1, 2],
        [3, -7],
        [-1, 1],
        [-2, Buffer.from(x, "base64url")],
        [-3, Buffer.from(y, "base64url")],
      ]);
      const attested = Buffer.concat([Buffer.alloc(16), Buffer.from([0, id.length]), id, isoCBOR.encode(key)]);
      const { authData, clientData } = signed("webauthn.create", options, quirks, attested);
      const object = new Map(Object.entries({ fmt: quirks.format ?? "none", attStmt: new Map(), authData }));
      const attestationObject = text(isoCBOR.encode(object));
      return { ...credential, response: { clientDataJSON: text(clientData), attestationObject, transports: ["usb"] } };
    },

    get(options, quirks = {}) {
      const { authData, clientData } = signed("webauthn.get", options, quirks);
      const signature = text(sign("sha256", Buffer.concat([authData, sha256(clientData)]), privateKey));
      const response = { clientDataJSON: text(clientData), authenticatorData: text(authData), signature };
      return { ...credential, response: { ...response, userHandle: quirks.userHandle ?? userHandle } };
    },
  };
}
