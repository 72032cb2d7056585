import type { ErrorOut, KoaContextWithOIDC } from "oidc-provider";
import { exchangeOf } from "./exchange";
import { page, show, type Page } from "./page";

export function unknownClientPage(clientId: string | undefined): Page {
  const text = clientId
    ? "No application has the client id below. Its developer should copy it again from the console."
    : "The link that brought you here has no client_id. Go back to the application and try again.";
  return page({ title: "Unknown application", text, detail: clientId });
}

/** Shows an error that cannot be sent to the application, because the request gave no address that we trust. */
export function renderError(koa: KoaContextWithOIDC, out: ErrorOut): void {
  if (koa.oidc.route !== "authorization") {
    koa.body = out;
    return;
  }
  const { client, params } = exchangeOf(koa);
  const name = client.application.displayName || client.application.name;
  if (out.error === "invalid_redirect_uri") {
    const text = `${name} asked to send you to the address below, which is not one of its redirect URIs. An admin must add it to the application exactly as written.`;
    show(koa, page({ title: "Redirect URI not registered", text, detail: params.get("redirect_uri") ?? "" }));
  } else {
    const text = `Signing in to ${name} could not start. Pass this on to its developer.`;
    show(koa, page({ title: "Sign-in failed", text, detail: `${out.error}: ${out.error_description}` }));
  }
}
