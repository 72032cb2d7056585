import { createReadStream } from "node:fs";
import path from "node:path";
import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { models, ruleSets, type Model } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { inFile } from "@/lib/casbin-command/read-files";
import { change, type RecordEvent } from "@/lib/changes/change";
import { nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { isEngineError, parseModel, type PolicyRow } from "@/lib/engine";
import { decodeText, isBlank, readPolicyFile } from "@/lib/engine/policy-file";
import { checkUsesFit } from "@/lib/models/check-fit";
import { isRefusal, Refusal } from "@/lib/refusal";
import { setStaticRules } from "@/lib/rules/import-rules";
import { name as nameSchema } from "@/lib/schemas";
import { needsStaticRules } from "./needs-rules";
import { scanFolder, type PolicyFiles } from "./scan-folder";
import { lockStored, setFileProblem } from "./stored";

function refuse(file: string | undefined, cause: string): never {
  throw new Refusal("input.invalid", { message: `${file}: ${cause}` });
}

function blaming<T>(file: string, work: () => Promise<T>): Promise<T> {
  return inFile(file, work).catch((error: unknown) => {
    if (isRefusal(error)) refuse(file, error.message);
    throw error;
  });
}

/** Makes the model and rule set equal to their files, all or nothing. Resolves to why not, if the files are at fault. */
export async function applyFiles(ctx: Context, root: string, files: PolicyFiles): Promise<string | undefined> {
  try {
    await change(ctx, system, (tx, record) => write(ctx, tx, record, root, files));
    return undefined;
  } catch (error) {
    if (!isEngineError(error) && !isRefusal(error)) throw error;
    await change(ctx, system, async (tx, record) => {
      const { set } = await lockStored(tx, files);
      if (set?.static) await setFileProblem(ctx, tx, record, set, error.message);
    });
    return error.message;
  }
}

async function write(ctx: Context, tx: Database, record: RecordEvent, root: string, files: PolicyFiles): Promise<void> {
  const { orgName, name } = files;
  const [conf, csv] = [files.conf[0], files.csv[0]];
  const twin = files.conf[1] ?? files.csv[1];
  if (conf === undefined) refuse(csv, `It has no model. Put ${name}.conf beside it.`);
  if (twin !== undefined) refuse(twin, `Another file is also for ${orgName}/${name}. Remove one.`);
  const parsed = nameSchema.safeParse(name);
  if (parsed.data !== name) refuse(conf, parsed.error?.issues[0]?.message ?? "Remove the spaces around its name.");

  const { orgId, ...stored } = await lockStored(tx, files);
  if (orgId === undefined) refuse(conf, `There is no organization named ${orgName}. Add it, or move the file.`);
  if (stored.model?.static === false || stored.set?.static === false) {
    refuse(conf, `A model or rule set named ${name} exists already. Rename it, or the file.`);
  }

  const open = (file: string) => createReadStream(path.join(root, file));
  const text = await inFile(conf, () => decodeText(open(conf)));
  const model = await inFile(conf, () => Promise.resolve(parseModel(text)));
  const { id: modelId } = await putModel(ctx, tx, record, stored.model, { orgId, name, text });

  const set = stored.set ?? only(await tx.insert(ruleSets).values({ orgId, name, modelId, static: true }).returning());
  if (!stored.set) record("add-enforcer", { object: set, after: set });
  await setFileProblem(ctx, tx, record, set, "");

  const lost = csv === undefined || (await inFile(csv, () => isBlank(open(csv))));
  if (lost && (await needsStaticRules(tx, set.id, model))) {
    const cause = `${name}.csv is missing or empty, and without its rules more would be allowed.`;
    refuse(csv ?? conf, `${cause} If you mean it to have none, write a # comment in it.`);
  }

  // Opened only once it is read: until then, nothing would hear of the stream's errors.
  async function* rows(): AsyncGenerator<PolicyRow> {
    if (csv !== undefined) yield* readPolicyFile(open(csv), model);
  }
  await blaming(csv ?? conf, () => setStaticRules(tx, record, set.id, rows()));
  if (stored.model && stored.model.text !== text) await blaming(conf, () => checkUsesFit(tx, modelId, model));

  // Half a file can be valid, and lack its denies.
  if ((await scanFolder(root)).get(`${orgName}/${name}`)?.stamp !== files.stamp) {
    refuse(csv ?? conf, "It changed while it was read, and will be read again.");
  }
}

async function putModel(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  before: Model | undefined,
  fields: { orgId: string; name: string; text: string },
): Promise<Model> {
  if (before?.text === fields.text) return before;
  const written = before
    ? tx
        .update(models)
        .set({ text: fields.text, ...nextVersion(ctx, before) })
        .where(eq(models.id, before.id))
        .returning()
    : tx
        .insert(models)
        .values({ ...fields, static: true })
        .returning();
  const after = only(await written);
  record(before ? "update-model" : "add-model", { object: after, before, after });
  return after;
}
