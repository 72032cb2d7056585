import "server-only";
import type { ReactNode } from "react";
import { SignInProblem } from "@/components/portal/sign-in-problem";
import { iamOf, type Offer } from "@/lib/iam/iam";
import { isRefusal } from "@/lib/refusal";
import { portalBrand, portalPath, type Portal } from "@/lib/sign-in/portal";
import { visitor } from "./session";

/** What the IAM offers at this portal or, when it cannot say, the card to show at `path` instead. */
export async function pageOffer(portal: Portal, path: string): Promise<Offer | { problem: ReactNode }> {
  const { ctx } = await visitor();
  try {
    return await iamOf(ctx).offer(portal);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const card = { message: error.message, brand: portalBrand(portal), retry: portalPath(portal, path) };
    return { problem: <SignInProblem title="Sign-in is unavailable" {...card} /> };
  }
}
