import {
  browserSupportsWebAuthnAutofill,
  startAuthentication,
  WebAuthnAbortService,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from "@simplewebauthn/browser";
import { useEffect, useEffectEvent } from "react";
import type { Begin } from "./ceremony";

/** Offers passkeys in the field whose `autocomplete` ends in `webauthn`, afresh every `renewMs`. Off without that. */
export function useAutofill(
  renewMs: number | undefined,
  begin: Begin<RequestOptions>,
  onAnswer: (answer: string) => void,
): void {
  const fetchOptions = useEffectEvent(begin);
  const answered = useEffectEvent(onAnswer);
  useEffect(() => {
    if (!renewMs) return;
    let stopped = false;
    let waiting = false;
    async function offer() {
      const begun = (await browserSupportsWebAuthnAutofill()) && (await fetchOptions());
      if (stopped || !begun || begun.status !== "ok") return;
      waiting = true;
      const answer = await startAuthentication({ optionsJSON: begun.value, useBrowserAutofill: true });
      answered(JSON.stringify(answer));
    }
    // Nobody asked for the offer, so nobody is told when it fails. The button says what is wrong.
    const offerQuietly = () => void offer().catch(() => undefined);
    offerQuietly();
    const renewal = setInterval(offerQuietly, renewMs);
    return () => {
      stopped = true;
      clearInterval(renewal);
      if (waiting) WebAuthnAbortService.cancelCeremony();
    };
  }, [renewMs]);
}
