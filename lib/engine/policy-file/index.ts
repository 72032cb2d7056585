export { decodeText, isBlank, type FileSource } from "./decode";
export { readPolicyFile } from "./read";
export { writePolicyFile } from "./write";
