import { digest } from "@/lib/tokens";

/** The `sid` that applications know a portal session by, in ID tokens and logout tokens. */
export function sidOf(sessionId: string): string {
  return digest(`sid ${sessionId}`);
}
