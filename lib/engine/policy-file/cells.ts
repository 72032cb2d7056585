const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;
/** `007`, `1e3`, `1-2`, `12:30` and very long numbers all come back from a spreadsheet as something else. */
const NUMBER_OR_DATE = /^'*\d[\d.,:/%eE -]*$/;
const SURVIVES = /^'*(?:0|[1-9]\d{0,10}|(?:\d+\.){3}\d+(?:\/\d+)?)$/;

/** Leading apostrophes are looked past, so that a value which has its own is told apart from one we marked. */
function needsMark(value: string): boolean {
  return FORMULA.test(value) || (NUMBER_OR_DATE.test(value) && !SURVIVES.test(value));
}

/** Puts an apostrophe before what a spreadsheet would run or reformat. */
export function toCell(value: string): string {
  return needsMark(value) ? `'${value}` : value;
}

export function fromCell(cell: string): string {
  return cell.startsWith("'") && needsMark(cell) ? cell.slice(1) : cell;
}
