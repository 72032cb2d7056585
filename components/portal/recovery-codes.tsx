"use client";

import { Download } from "lucide-react";
import { Alert } from "@/components/ui/alert";
import { buttonClass } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy";
import { useFormResult } from "@/components/ui/form-context";

/** For a `Form`'s `done`, where the action returns the codes. */
export function RecoveryCodes() {
  const result = useFormResult();
  if (!Array.isArray(result)) return null;
  const codes = result.map(String);
  const text = `${codes.join("\n")}\n`;
  return (
    <div className="flex flex-col gap-3">
      <Alert tone="warning">
        Save these recovery codes now. They will not be shown again. Each stands in once for your second step.
      </Alert>
      <ul
        aria-label="Recovery codes"
        className="grid grid-cols-[repeat(auto-fit,minmax(19ch,1fr))] gap-x-4 gap-y-1 rounded-lg border bg-subtle p-3 text-center font-mono text-[13px]"
      >
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="flex items-center gap-2">
        <a href={`data:text/plain,${encodeURIComponent(text)}`} download="recovery-codes.txt" className={buttonClass()}>
          <Download /> Download
        </a>
        <CopyButton value={text} label="Copy recovery codes" />
      </div>
    </div>
  );
}
