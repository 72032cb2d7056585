import { notFound } from "next/navigation";

/** Keeps the sidebar around an unknown console address, which would otherwise get the portal's page. */
export default function MissingPage() {
  notFound();
}
