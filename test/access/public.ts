// All that a stranger may call, each with its reason. Think twice before adding to it.

export const publicRoutes = [
  "GET /api/health", // says only whether the server is ready
];

export const publicActions = [
  // The portal's own forms:
  "signOutAction", // ends only the caller's own session
];
