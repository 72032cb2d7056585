import type { Examination, Model } from "@/lib/engine";
import type { Policy } from "@/lib/policies/policy";
import { Chains } from "./chains";
import { requestText } from "./schemas";

/** A request put to an organization's permissions. Like the policy, it must not be kept across an `await`. */
export class Question {
  readonly #chains = new Map<string, Chains>();

  constructor(
    readonly policy: Policy,
    readonly request: readonly unknown[],
    readonly now: number,
  ) {}

  /** The subject's chains as the matcher's `g` follows them for this row. */
  chainsFor(model: Model, examination: Examination, row: readonly string[]): Chains {
    const asked = examination.roleQuestions(row).find(({ graph }) => graph === "g");
    return this.chains(asked?.member, asked?.domain, model.domainPatterns);
  }

  chains(subject = requestText(this.request[0]), scope = "", domainPatterns = false): Chains {
    const key = JSON.stringify([subject, scope, domainPatterns]);
    const chains = this.#chains.get(key) ?? new Chains(this.policy, subject, scope, { domainPatterns });
    this.#chains.set(key, chains);
    return chains;
  }
}
