import { z } from "zod";
import { id } from "@/lib/schemas";

export const unlinkForm = z.object({ userId: id, providerId: id });

export type Unlink = z.infer<typeof unlinkForm>;
