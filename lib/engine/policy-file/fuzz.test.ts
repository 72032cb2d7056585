import { Readable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isEngineError, parseModel } from "../index";
import { modelText } from "../test-models";
import { readPolicyFile, writePolicyFile } from "./index";

const RUNS = { seed: 11, numRuns: 300 };

const model = parseModel(modelText({ m: "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act" }));

const SOUND = ['p, zoë, "a,b", read\ng, zoë, staff\n', "type;sub;obj;act\r\np;'=1;😀;read\r\n", "# note\rg\ta\tb"];
const noise = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc.constantFrom(..."\"',;\t\r\n# \0=\uFEFF", '""', "sep=;\n", "\np,").map((text) => Buffer.from(text)),
);

/** A sound file, in one of the encodings that are read, with a few runs of bytes replaced. */
const damagedFile = fc
  .tuple(
    fc.constantFrom(...SOUND),
    fc.constantFrom("utf8", "utf8", "utf16le", "latin1"),
    fc.array(fc.tuple(fc.nat(40), fc.nat(3), noise), { maxLength: 3 }),
  )
  .map(([text, encoding, edits]) =>
    edits.reduce(
      (file, [at, cut, bytes]) => Buffer.concat([file.subarray(0, at), bytes, file.subarray(at + cut)]),
      Buffer.from(text, encoding),
    ),
  );

/** The rules, or nothing when the file is refused. Any other error fails the test. */
async function read(source) {
  const rules = [];
  try {
    for await (const { ptype, values } of readPolicyFile(source, model)) rules.push({ ptype, values });
    return rules;
  } catch (error) {
    if (!isEngineError(error)) throw error;
  }
}

test("a damaged file is refused, or gives rules that survive an export", async () => {
  let accepted = 0;
  const property = fc.asyncProperty(damagedFile, async (file) => {
    const rules = await read(file);
    if (!rules) return;
    accepted++;
    expect(await read(writePolicyFile(rules))).toEqual(rules);
  });
  await fc.assert(property, RUNS);
  expect(accepted).toBeGreaterThan(RUNS.numRuns / 10);
});

test("where the chunks of an upload fall changes nothing", async () => {
  const property = fc.asyncProperty(damagedFile, fc.nat(40), async (file, at) => {
    expect(await read(Readable.from([file.subarray(0, at), file.subarray(at)]))).toEqual(await read(file));
  });
  await fc.assert(property, RUNS);
});
