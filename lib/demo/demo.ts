import type { Context } from "@/lib/context";

export const DEMO_ORGANIZATION = "northwind";
export const DEMO_APPLICATION = "helpdesk";

/** What each part of the sample organization is built from. */
export interface Demo {
  ctx: Context;
  orgId: string;
  password: string;
  clientSecret: string;
}
