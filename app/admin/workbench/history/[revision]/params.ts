import { notFound } from "next/navigation";
import { revisionNumber } from "@/lib/history/schemas";

export interface RevisionPageProps {
  params: Promise<{ revision: string }>;
}

export async function revisionIn({ params }: RevisionPageProps): Promise<number> {
  return revisionNumber.safeParse((await params).revision).data ?? notFound();
}
