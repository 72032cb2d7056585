import { ruleChecker } from "../check-rule";
import type { PolicyRow } from "../enforcer";
import { blame } from "../errors";
import type { Model } from "../model";
import { Pace } from "../pace";
import { fromCell } from "./cells";
import { badFile, type FileSource } from "./decode";
import { readRows } from "./rows";

const TYPE_HEADING = /^(?:p|policy|rule|row)?[ _]?type$/i;

/**
 * Reads a policy.csv as editors and spreadsheets save it, checking each row against the model. It throws an
 * `EngineError` at the first bad line, having given the rows before it: commit nothing until it ends.
 */
export async function* readPolicyFile(source: FileSource, model: Model): AsyncGenerator<Required<PolicyRow>> {
  const check = ruleChecker(model);
  const pace = new Pace();
  let isFirstRow = true;

  for await (const rows of readRows(source, pace)) {
    for (const { cells, line } of rows) {
      const ptype = cells[0] ?? "";
      const rest = cells.slice(1);
      const skip = isFirstRow && isHeader(ptype, rest, model, line);
      isFirstRow = false;
      if (skip) continue;
      const width = model.columns.get(ptype)?.length ?? 0;
      while (rest.length > width && rest.at(-1) === "") rest.pop();
      const values = rest.map(fromCell);
      try {
        check(ptype, values);
      } catch (error) {
        throw blame(error, "file.invalid", { line });
      }
      yield { ptype, values, line };
      if (pace.due) await pace.rest();
    }
  }
}

/** Only a row that says it is a header is one, or a mistyped first rule would vanish. */
function isHeader(first: string, rest: string[], model: Model, line: number): boolean {
  if (model.columns.has(first)) return false;
  const columns = model.policy.map((name) => name.toLowerCase());
  const names = rest.filter(Boolean).map((name) => name.toLowerCase());
  const misplaced = TYPE_HEADING.test(first)
    ? names.some((name, i) => columns.includes(name) && columns[i] !== name)
    : names.some((name) => TYPE_HEADING.test(name)) || first.toLowerCase() === columns[0];
  if (misplaced) {
    badFile(
      `A column is missing, or not in the model's order. Arrange them as type, ${model.policy.join(", ")}.`,
      line,
    );
  }
  return (
    TYPE_HEADING.test(first) || (names.length > 0 && names.every((name, i) => [columns[i], `v${i}`].includes(name)))
  );
}
