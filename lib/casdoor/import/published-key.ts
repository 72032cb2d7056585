/** Keys in Casdoor's source, which anyone can sign with: the SHA-256 of each public half in SPKI DER. */
export const publishedKeyDigests: ReadonlySet<string> = new Set([
  "e9750c7433124b38d6d3c7aee87a65b64e80c3b6ec2cade26a9a9fadad061b4a",
]);
