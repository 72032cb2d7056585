import { EngineError, quote } from "./errors";
import { limits } from "./limits";

export interface Definition {
  key: string;
  value: string;
  line: number;
}

/** Each section and the letter its keys start with. */
export const SECTIONS = {
  r: "request_definition",
  p: "policy_definition",
  g: "role_definition",
  e: "policy_effect",
  m: "matchers",
} as const;

const BEFORE_COMMENT = /^(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^#;"'])*(?=[#;])/;

export function badModel(message: string, line?: number): never {
  throw new EngineError("model.invalid", message, line);
}

/** Lines without comments, with those that end in a backslash joined to the next. */
function logicalLines(text: string): { text: string; line: number }[] {
  const lines: { text: string; line: number }[] = [];
  text.split(/\r\n|\r|\n/).forEach((raw, index) => {
    const content = (BEFORE_COMMENT.exec(raw)?.[0] ?? raw).trim();
    const previous = lines.at(-1);
    if (previous?.text.endsWith("\\")) previous.text = `${previous.text.slice(0, -1)} ${content}`;
    else if (content) lines.push({ text: content, line: index + 1 });
  });
  return lines;
}

/** Reads a model.conf into its `key = value` lines, remembering where each was. */
export function readDefinitions(source: string): Map<string, Definition> {
  if (source.length > limits.modelLength) badModel(`Keep a model to ${limits.modelLength} characters.`);
  const definitions = new Map<string, Definition>();
  let section: [letter: string, name: string] | undefined;

  for (const { text, line } of logicalLines(source)) {
    if (text.startsWith("[")) {
      section = Object.entries(SECTIONS).find(([, name]) => text === `[${name}]`);
      if (!section) badModel(`${quote(text)} is not a section. Use ${Object.values(SECTIONS).join(", ")}.`, line);
      continue;
    }
    if (!section) badModel("A model starts with a section, such as [request_definition].", line);
    const [letter, name] = section;
    const [, key, value] = /^([a-z]\d*)\s*=(.*)$/s.exec(text) ?? [];
    if (!key?.startsWith(letter) || value === undefined) {
      badModel(`Lines under [${name}] start with "${letter} =". To continue a line, end it with \\.`, line);
    }
    if (definitions.has(key)) badModel(`${key} is defined twice. Remove one of them.`, line);
    definitions.set(key, { key, value: value.trim(), line });
  }
  return definitions;
}
