import { invitations } from "@/db/schema";
import { invitationKind } from "../invitations";
import type { Importer } from "./put-object";
import { textOf } from "./read-file";
import { isPlaceholder } from "./run";

export const invitationImporter: Importer = {
  section: "invitations",
  kind: invitationKind,
  table: invitations,
  repair(row, { existing, warn }) {
    if (!isPlaceholder(textOf(row.code))) return;
    row.code = undefined;
    if (!existing) warn("Its code is a placeholder, so it gets a new one.");
  },
};
