import type { PolicyDelta, PolicyModel, PolicyRuleSet, RuleEdit } from "./delta";
import type { LiveRules } from "./live-rules";
import { NamedObjects } from "./named-objects";

/** An organization's rule sets. All are known by name, but only those that have been asked hold their rules. */
export class RuleSets {
  readonly #sets = new NamedObjects<PolicyRuleSet>();
  readonly #live = new Map<string, { rules: LiveRules; modelText: string | undefined }>();
  readonly #models: NamedObjects<PolicyModel>;

  constructor(models: NamedObjects<PolicyModel>) {
    this.#models = models;
  }

  named(name: string): PolicyRuleSet | undefined {
    return this.#sets.named(name);
  }

  rulesOf(id: string, start: () => LiveRules): LiveRules {
    let live = this.#live.get(id);
    if (!live) this.#live.set(id, (live = { rules: start(), modelText: this.#modelText(id) }));
    return live.rules;
  }

  /** Resolves when the loads that these objects, sets or models, may have caused are over. */
  async settled(objectIds: readonly string[]): Promise<void> {
    for (const [id, { rules }] of [...this.#live]) {
      if (objectIds.includes(id) || objectIds.includes(this.#sets.get(id)?.modelId ?? "")) await rules.settled();
    }
  }

  /** Takes a revision in one step. The models must have taken it already. */
  apply({ ruleSets, rules = [] }: PolicyDelta, revision: number): void {
    for (const id of ruleSets?.removed ?? []) {
      this.#sets.remove(id);
      this.#live.delete(id);
    }
    for (const set of ruleSets?.put ?? []) this.#sets.put(set);

    // Loads come first, so that no enforcer takes a part of a revision, or a rule meant for another model.
    const edits: RuleEdit[] = [];
    for (const [ruleSetId, live] of this.#live) {
      const modelText = this.#modelText(ruleSetId);
      if (modelText !== live.modelText) edits.push({ ruleSetId, reload: true });
      live.modelText = modelText;
    }
    edits.push(...rules.filter(({ reload }) => reload), ...rules.filter(({ reload }) => !reload));
    for (const edit of edits) this.#live.get(edit.ruleSetId)?.rules.follow(revision, edit);
  }

  #modelText(id: string): string | undefined {
    return this.#models.get(this.#sets.get(id)?.modelId ?? "")?.text;
  }
}
