/** The key in Casdoor's source, which anyone can sign with: the SHA-256 of its public half in SPKI DER. */
export const PUBLISHED_KEY_DIGEST = "e9750c7433124b38d6d3c7aee87a65b64e80c3b6ec2cade26a9a9fadad061b4a";
