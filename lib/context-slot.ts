import type { Context } from "./context";

// Next runs its own bundle in the server's process. This is the one thing the two share.
const slot = Symbol.for("gatehouse.context");
const shared = globalThis as { [slot]?: Context };

export function publishContext(ctx: Context): void {
  shared[slot] = ctx;
}

export function publishedContext(): Context {
  const ctx = shared[slot];
  if (!ctx) throw new Error("Pages need Gatehouse's own server. Start it with `npm start` or `npm run dev`.");
  return ctx;
}
