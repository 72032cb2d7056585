// All that a stranger may call, each with its reason. Think twice before adding to it.

export const publicRoutes = [
  "GET /api/health", // says only whether the server is ready
  "POST /api/forgot", // answers alike for every address, and mails only the account's own
  "GET /api/get-app-login", // only what the application's sign-in page shows
  "GET /api/get-email-and-phone", // looks nobody up
  "POST /api/send-verification-code", // answers alike for every address
  "POST /api/verify-code", // the code is the credential
  "POST /api/set-password", // needs a verified code, or rights that server/api/verification.test.ts tries
  "POST /api/login", // the password is the credential
  "POST /api/signup", // where the application allows it
  "POST /api/logout", // ends only the caller's own session
  "GET /api/userinfo", // the access token is the credential
  "POST /api/userinfo",
];

export const publicActions = [
  // The portal's own forms:
  "forgotAction",
  "resendVerificationAction",
  "resetPasswordAction", // needs a one-time link
  "verifyEmailAction", // needs a one-time link
  "signInAction", // the password is the credential
  "signUpAction", // where the application allows it
  "completeSetupAction", // the setup link is the credential
  "signOutAction", // ends only the caller's own session
];
