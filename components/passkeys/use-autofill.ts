import {
  browserSupportsWebAuthnAutofill,
  startAuthentication,
  WebAuthnAbortService,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from "@simplewebauthn/browser";
import { useEffect, useEffectEvent } from "react";
import { CHALLENGE_MS } from "@/lib/passkeys/schemas";
import type { Begin } from "./ceremony";

/** While `active`, offers passkeys in the field whose `autocomplete` ends in `webauthn`. */
export function useAutofill(active: boolean, begin: Begin<RequestOptions>, onAnswer: (answer: string) => void): void {
  const fetchOptions = useEffectEvent(begin);
  const answered = useEffectEvent(onAnswer);
  useEffect(() => {
    if (!active) return;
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
    const renewal = setInterval(offerQuietly, CHALLENGE_MS / 2);
    return () => {
      stopped = true;
      clearInterval(renewal);
      if (waiting) WebAuthnAbortService.cancelCeremony();
    };
  }, [active]);
}
