import { PreviewPanel } from "@/components/console/previews/preview-panel";
import { previewEditAction } from "./actions";
import type { Edit } from "./edits";

/** The live preview of the form it is in. That form's action finds its caller with `editing`. */
export function PreviewOf({ orgId, edit, atOnce }: { orgId: string; edit: Edit; atOnce?: boolean }) {
  return <PreviewPanel preview={previewEditAction.bind(null, orgId, edit)} atOnce={atOnce} />;
}
