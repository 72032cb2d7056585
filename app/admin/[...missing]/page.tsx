import type { Metadata } from "next";
import { notFound } from "next/navigation";

export const metadata: Metadata = { title: "Not found" };

/** Keeps the sidebar around an unknown console address, which would otherwise get the portal's page. */
export default function MissingPage() {
  notFound();
}
