import type Provider from "oidc-provider";
import { literal, page, show } from "./page";

// How Casdoor's browser SDK hears back from a popup or a hidden frame. The provider calls a response mode only with
// a registered redirect URI, and messages go to that URI's origin alone.

const POPUP = "casdoor_popup";
const SILENT = "casdoor_silent";

/** Turns the SDK's own parameters into standard ones. */
export function readWindowMode(params: URLSearchParams): void {
  // A phone application's own scheme has no origin to post to.
  if (!/^https?:/.test(params.get("redirect_uri") ?? "")) return;
  if (params.get("popup") === "1") params.set("response_mode", POPUP);
  if (params.get("silentSignin") === "1") {
    params.set("response_mode", SILENT);
    params.set("prompt", "none");
  }
}

function callbackOf(redirectUri: string, answer: object): URL {
  const url = new URL(redirectUri);
  for (const [name, value] of Object.entries(answer)) url.searchParams.set(name, String(value));
  return url;
}

export function addWindowModes(provider: Provider): void {
  provider.registerResponseMode(POPUP, (koa, redirectUri, answer) => {
    const callback = callbackOf(redirectUri, answer);
    const { code, state } = answer;
    const message = code ? { type: "loginSuccess", data: { code, state } } : { type: "windowClosed" };
    const script = `
      if (opener) opener.postMessage(${literal(message)}, ${literal(callback.origin)});
      if (!opener || ${!code}) location.replace(${literal(callback)});`;
    koa.status = 200;
    show(koa, page({ title: "Returning to the application", text: "You can close this window.", script }));
  });

  provider.registerResponseMode(SILENT, (koa, redirectUri, answer) => {
    const callback = callbackOf(redirectUri, answer);
    // On success it is the application's own callback page that tells the parent.
    if (answer.code) return koa.redirect(callback.href);
    const message = { tag: "Casdoor", type: "SilentSignin", data: "user-not-logged-in" };
    const script = `parent.postMessage(${literal(message)}, ${literal(callback.origin)});`;
    koa.status = 200;
    show(koa, page({ title: "Not signed in", text: "Sign in to continue.", script, framedBy: callback.origin }));
  });
}
