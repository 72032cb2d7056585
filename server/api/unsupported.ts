import { Refusal } from "@/lib/refusal";
import type { Routes } from "./types";

/** Casdoor's routes that Gatehouse leaves out on purpose, each with what to do instead. */
const leftOut: [RegExp, string][] = [
  [/^(add|update)-(token|session)$/, "Only signing in makes a token or a session."],
  [
    /^(get|add|update|delete|buy|notify|invoice)-(payment|product|plan|pricing|subscription|transaction|order)s?$/,
    "Gatehouse sells nothing. Use a billing service.",
  ],
  [/^(get|add|update|delete|run)-syncers?$/, "Import users from a file, or add them through this API."],
  [/^(get|add|update|delete|upload)-resources?$/, "Store the file elsewhere, and give Gatehouse its address."],
  [/^send-(sms|email|notification)$/, "Send your own messages through your own provider."],
];

function refusalFor(route: string): Refusal {
  const advice = leftOut.find(([pattern]) => pattern.test(route))?.[1];
  if (!advice) return new Refusal("route.not_found");
  return new Refusal("route.unsupported", { message: `${route} is not supported. ${advice}` });
}

/** Answers whatever no other route does. */
export const unsupportedRoutes: Routes = (api) => {
  const refuse = async ({ params }: { params: unknown }): Promise<never> => {
    throw refusalFor((params as { "*": string })["*"]);
  };
  // Before the body is read, so that an upload hears this and not that it is too large.
  api.all("/api/*", { config: { public: true }, onRequest: refuse }, refuse);
};
