import { z } from "zod";
import { newAccount } from "@/lib/sign-up/schemas";

export const setupForm = newAccount.extend({ token: z.string() });

export const claimForm = setupForm.pick({ token: true });

export type SetupForm = z.infer<typeof setupForm>;
