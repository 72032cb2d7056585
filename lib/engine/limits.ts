/** Lengths are in characters. docs/matchers.md lists these for readers. */
export const limits = {
  modelLength: 65_536,
  expressionLength: 8_192,
  expressionDepth: 100,
  valueLength: 8_192,
  patternLength: 2_048,
  patternSteps: 2_500,
  matchedTextLength: 16_384,
  fileLineLength: 262_144,
  roleLinks: 10,
} as const;
