import { Download } from "lucide-react";
import { buttonClass } from "@/components/ui/button";
import { Code } from "@/components/ui/code-block";
import { CopyField } from "@/components/ui/copy";
import { DescriptionList } from "@/components/ui/description-list";
import { Time } from "@/components/ui/time";
import type { PairView } from "@/lib/signing-keys/read-keys";
import { keyTypeLabels, oneLine } from "@/lib/signing-keys/schemas";

export function Certificate({ pair, fileName }: { pair: PairView; fileName: string }) {
  return (
    <>
      <DescriptionList
        items={[
          { label: "Key ID", value: <Code>{pair.kid}</Code> },
          { label: "Type", value: keyTypeLabels[pair.type] },
          { label: "Valid until", value: <Time value={pair.validTo} format="date" /> },
        ]}
      />
      <CopyField label="One line for a .env file" value={oneLine(pair.certificate)} hint="Put it in double quotes." />
      <a
        download={`${fileName}.pem`}
        href={`data:application/x-pem-file,${encodeURIComponent(pair.certificate)}`}
        className={buttonClass({ className: "self-start" })}
      >
        <Download /> Download PEM
      </a>
    </>
  );
}
