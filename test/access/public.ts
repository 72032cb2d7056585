// All that a stranger may call, each with its reason. Think twice before adding to it.

export const publicRoutes = [
  "GET /api/health", // says only whether the server is ready
  "GET /api/live",
  "GET /api/metrics", // GATEHOUSE_METRICS_TOKEN is the credential
  "GET /api/openapi.json", // describes the routes, and reads nothing stored
  "GET /api/docs",
  "POST /api/forgot", // answers alike for every address, and mails only the account's own
  "GET /api/get-app-login", // only what the application's sign-in page shows
  "GET /api/get-email-and-phone", // looks nobody up
  "POST /api/send-verification-code", // answers alike for every address
  "POST /api/verify-code", // the code is the credential
  "POST /api/set-password", // needs a verified code, or rights that server/api/verification.test.ts tries
  "POST /api/login", // the password is the credential
  "POST /api/signup", // where the application allows it
  "GET /api/logout", // ends only the session of the caller's own cookie or token
  "POST /api/logout",
  "GET /api/userinfo", // the access token is the credential
  "POST /api/userinfo",
  "GET /api/forward-auth", // the application's own token or cookie is the credential
  // OpenID Connect. Each is public by the standard, or checks the client's own credential:
  "GET /.well-known/openid-configuration",
  "GET /.well-known/oauth-authorization-server",
  "GET /.well-known/jwks",
  "GET /.well-known/:name/openid-configuration",
  "GET /.well-known/:name/jwks",
  "GET /login/oauth/authorize",
  "POST /login/oauth/authorize",
  "GET /signup/oauth/authorize",
  "POST /api/login/oauth/access_token",
  "POST /api/device-auth",
  "POST /api/login/oauth/introspect", // checks the client itself, and knows only that client's tokens
  "POST /api/login/oauth/revoke",
];

export const publicActions = [
  // The portal's own forms:
  "forgotAction",
  "resendVerificationAction",
  "resetWithCodeAction", // the mailed code is the credential
  "sendSignUpCodeAction", // where the application allows sign-up
  "enterInvitationAction", // the invitation code is the credential
  "claimOwnershipAction", // the setup link is the credential
  "recoverOwnerAction", // needs a one-time link that only the command makes
  "resetPasswordAction", // needs a one-time link
  "confirmEmailChangeAction", // needs a one-time link, and a session of the same person
  "verifyEmailAction", // needs a one-time link
  "findDeviceAction", // the code is the credential, and guesses are counted
  "beginPasskeySignInAction", // a challenge, for which nothing is read or stored
  "passkeySignInAction", // the passkey is the credential
  "beginPasskeyStepAction", // these four need the browser's pending sign-in
  "passkeyStepAction",
  "beginPasskeyEnrolmentAction",
  "enrolPasskeyAction",
  "requestSignInMailAction", // answers alike for every address
  "signInWithCodeAction", // the mailed code is the credential
  "signInWithLinkAction", // needs a one-time link
  "signInAction", // the password is the credential
  "codeStepAction", // this and the next four need a pending sign-in that waits at their step
  "recoveryStepAction",
  "beginEnrolmentAction",
  "confirmEnrolmentAction",
  "finishEnrolmentAction",
  "startProviderSignInAction", // only with a provider that the application offers
  "finishSsoAction", // needs an unspent attempt of this browser, and the code of its provider
  "signUpAction", // where the application allows it
  "completeSetupAction", // the setup link is the credential
  "signOutAndReturnAction", // ends the caller's own session, and returns only to a registered address
  "signOutAction", // ends only the caller's own session
];
