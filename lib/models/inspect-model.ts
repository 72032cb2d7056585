import { isEngineError, parseModel, type Model } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";
import type { ModelReport } from "./schemas";

export function inspectModel(text: string): ModelReport {
  try {
    const { request, indexing } = parseModel(text);
    return { valid: true, request, indexed: indexing.indexed, reason: indexing.reason };
  } catch (error) {
    if (!isEngineError(error)) throw error;
    return { valid: false, message: error.message, line: error.line };
  }
}

/** Parses a model, or refuses with the line and the cause. */
export function validModel(text: string, field = "text"): Model {
  try {
    return parseModel(text);
  } catch (error) {
    if (!isEngineError(error)) throw error;
    throw new Refusal("model.invalid", { field, message: (error.line ? `Line ${error.line}: ` : "") + error.message });
  }
}
