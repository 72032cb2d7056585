import "server-only";
import { notFound, redirect } from "next/navigation";
import { asRefusal } from "@/lib/database-errors";
import { isRefusal } from "@/lib/refusal";

/** Awaits what a console page reads, and shows the right page when it is missing or out of the person's reach. */
export async function forPage<T>(read: Promise<T>): Promise<T> {
  try {
    return await read;
  } catch (error) {
    if (isRefusal(error, "access.denied")) redirect("/admin/no-access");
    if (isRefusal(error) && error.code.endsWith(".not_found")) notFound();
    // No record has an id that PostgreSQL cannot store, such as one with a NUL.
    if (!isRefusal(error) && asRefusal(error)?.code === "input.invalid") notFound();
    throw error;
  }
}
