import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { PortalPageProps } from "@/app/_lib/portal";
import { DEVICE_PATH } from "@/lib/oauth/authorization-request";
import { CodeCard } from "./code-card";

export const metadata: Metadata = { title: "Connect a device" };

export default async function DeviceCodePage({ searchParams }: PortalPageProps) {
  const code = (await searchParams).user_code;
  if (typeof code === "string" && /^[A-Za-z-]+$/.test(code)) redirect(`${DEVICE_PATH}/${code}`);
  return <CodeCard />;
}
