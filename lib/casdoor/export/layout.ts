// The text of an export, in pieces, laid out for readable diffs.

export type Row = Record<string, unknown>;

/** By code unit, so that the order is the same under every locale. */
export function byText<T>(key: (item: T) => string): (a: T, b: T) => number {
  return (a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b));
}

async function* enclosed(open: string, close: string, items: AsyncIterable<string>): AsyncGenerator<string> {
  let empty = true;
  for await (const item of items) {
    yield `${empty ? open : ","}\n    ${item}`;
    empty = false;
  }
  yield empty ? open + close : `\n  ${close}`;
}

/** A section that lists objects. */
export function listText(rows: AsyncIterable<Row>): AsyncGenerator<string> {
  async function* items(): AsyncGenerator<string> {
    for await (const row of rows) yield JSON.stringify(row, null, 2).replaceAll("\n", "\n    ");
  }
  return enclosed("[", "]", items());
}

/** A section that maps ids to rules, a rule a line. */
export function rulesText(sets: AsyncIterable<[id: string, rules: (readonly string[])[]]>): AsyncGenerator<string> {
  async function* items(): AsyncGenerator<string> {
    for await (const [id, rules] of sets) {
      yield `${JSON.stringify(id)}: [${rules.map((rule) => `\n      ${JSON.stringify(rule)}`).join(",")}\n    ]`;
    }
  }
  return enclosed("{", "}", items());
}

export async function* fileText(sections: Record<string, AsyncIterable<string>>): AsyncGenerator<string> {
  let before = "{";
  for (const [name, text] of Object.entries(sections)) {
    yield `${before}\n  ${JSON.stringify(name)}: `;
    yield* text;
    before = ",";
  }
  yield "\n}\n";
}
