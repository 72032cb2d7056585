import { quote } from "../errors";
import { badRequest } from "../matcher/values";

const TOKEN = /^\*\*$|(?<=^|\/)\*\*\/|\/\*\*$|\*+|\\.|\[[!^]?(?:\\.|[^\]\\])+\]|./gsu;
const ANYTHING = String.raw`[\s\S]*`;

function literal(character: string): string {
  return character.replace(/[\\.+*?()|[\]{}^$]/, "\\$&");
}

function characterClass(token: string): string {
  const negated = token[1] === "!" || token[1] === "^";
  const members = token.slice(negated ? 2 : 1, -1).replace(/\\?(.)/gsu, (written, character: string) => {
    return written === "\\-" ? written : literal(character);
  });
  return negated ? `[^/${members}]` : `[${members}]`;
}

/** `*` and `?` stay within a path segment, and `**` as a whole segment spans any number of them. */
export function globToRegex(glob: string): string {
  let openBraces = 0;
  const malformed = () =>
    badRequest(`The glob ${quote(glob)} has an unclosed [ or {, or ends in \\. Escape it with \\.`);

  const source = glob.replace(TOKEN, (token) => {
    if (glob === "**") return ANYTHING;
    if (token === "**/") return `(?:${ANYTHING}/)?`;
    if (token === "/**") return `(?:/${ANYTHING})?`;
    if (token.startsWith("*")) return "[^/]*";
    if (token === "?") return "[^/]";
    if (token === "[" || token === "\\") return malformed();
    if (token.startsWith("[")) return characterClass(token);
    if (token.startsWith("\\")) return literal(token.slice(1));
    if (token === "{") {
      openBraces++;
      return "(?:";
    }
    if (openBraces === 0 || !",}".includes(token)) return literal(token);
    if (token === ",") return "|";
    openBraces--;
    return ")";
  });
  return openBraces > 0 ? malformed() : `^${source}$`;
}
